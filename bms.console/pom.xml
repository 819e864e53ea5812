<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>bms</groupId>
    <artifactId>bms</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>bms.console</artifactId>
  <description>Commands for Gogo and the command line</description>

  <dependencies>
    <dependency>
      <groupId>bms</groupId>
      <artifactId>bms.api</artifactId>
    </dependency>
    <dependency>
      <groupId>bms</groupId>
      <artifactId>bms.views</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>bms</groupId>
      <artifactId>bms.scheduler</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.gogo.runtime</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>bms</groupId>
      <artifactId>bms.text</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
