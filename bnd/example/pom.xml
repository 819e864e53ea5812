<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>bms</groupId>
    <artifactId>bms</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>bms.example</artifactId>
  <description>Runs our checks on the example plugin, whose own build stays plain</description>

  <properties>
    <example>${project.basedir}/../../examples/plugin-ltc6811</example>
  </properties>

  <dependencies>
    <dependency>
      <groupId>bms</groupId>
      <artifactId>bms.api</artifactId>
    </dependency>
    <dependency>
      <groupId>bms</groupId>
      <artifactId>bms.testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>${example}/src/main/java</sourceDirectory>
    <testSourceDirectory>${example}/src/test/java</testSourceDirectory>
    <pluginManagement>
      <plugins>
        <!-- The formatter sees no file outside its base directory. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>${spotless.version}</version>
          <configuration>
            <baseDir>${example}</baseDir>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
