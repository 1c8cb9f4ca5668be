<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>space2time</groupId>
    <artifactId>space2time-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>space2time-journal</artifactId>
  <description>Writing, reading, replay and export of flights</description>

  <properties>
    <jna.version>5.17.0</jna.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>space2time</groupId>
      <artifactId>space2time-flight</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
      <version>${agrona.version}</version>
    </dependency>
    <dependency>
      <groupId>net.openhft</groupId>
      <artifactId>chronicle-queue</artifactId>
      <version>2026.4</version>
      <exclusions>
        <exclusion>
          <groupId>net.openhft</groupId>
          <artifactId>chronicle-analytics</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>${jna.version}</version>
    </dependency>
    <dependency>
      <!-- Chronicle's, kept in step with JNA. -->
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna-platform</artifactId>
      <version>${jna.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Names the commit in each journal. -->
        <groupId>io.github.git-commit-id</groupId>
        <artifactId>git-commit-id-maven-plugin</artifactId>
        <version>9.2.0</version>
        <configuration>
          <dotGitDirectory>${root}/.git</dotGitDirectory>
          <failOnNoGitDirectory>false</failOnNoGitDirectory>
          <failOnUnableToExtractRepoInfo>false</failOnUnableToExtractRepoInfo>
          <generateGitPropertiesFile>true</generateGitPropertiesFile>
          <includeOnlyProperties><only>^git.commit.id.describe$</only></includeOnlyProperties>
          <offline>true</offline>
        </configuration>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>revision</goal></goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
