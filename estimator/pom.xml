<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>space2time</groupId>
    <artifactId>space2time-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>space2time-estimator</artifactId>
  <description>State from mocap and IMU; the disturbance, its rate and the H-step max buffer</description>
</project>
