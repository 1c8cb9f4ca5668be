<?xml version="1.0" encoding="UTF-8"?>
<!-- An installed tree. The launcher tells it from a checkout by the absence of pom.xml. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>tarball</id>
  <formats><format>tar.gz</format></formats>
  <files>
    <file><source>${root}/space2time</source><fileMode>0755</fileMode></file>
    <file><source>${project.build.directory}/space2time.bash</source><fileMode>0644</fileMode></file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${root}</directory>
      <outputDirectory/>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>jvm.options</include>
        <include>config/*.toml</include>
        <include>config/*.safetensors</include>
        <include>docs/**</include>
        <include>examples/*.*</include>
        <include>systemd/*.rules</include>
        <include>systemd/space2time.*</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
    </dependencySet>
  </dependencySets>
</assembly>
