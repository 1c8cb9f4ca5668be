<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>space2time</groupId>
    <artifactId>space2time-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>space2time-sim</artifactId>
  <description>The daemon on the emulator: demo, faults and soak</description>

  <dependencies>
    <dependency>
      <groupId>space2time</groupId>
      <artifactId>space2time-daemon</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
