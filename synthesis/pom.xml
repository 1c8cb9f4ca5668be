<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>space2time</groupId>
    <artifactId>space2time-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>space2time-synthesis</artifactId>
  <description>Offline work: grid solver, training, import, verification and the study</description>

  <properties>
    <!-- javac 17 always warns of an incubating module; .ci/run fails on any other warning. -->
    <javac.werror>-Xlint:all,-options,-processing,-path,-classfile</javac.werror>
    <javac.modules>jdk.incubator.vector</javac.modules>
  </properties>

  <dependencies>
    <dependency>
      <groupId>space2time</groupId>
      <artifactId>space2time-filter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>space2time</groupId>
      <artifactId>space2time-estimator</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
