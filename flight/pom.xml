<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>space2time</groupId>
    <artifactId>space2time-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>space2time-flight</artifactId>
  <description>Events in, commands out: phases, checks, failsafes and nominal control</description>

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
