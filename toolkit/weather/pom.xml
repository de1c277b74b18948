<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.muskox</groupId>
    <artifactId>muskox-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>muskox-weather</artifactId>
  <description>Latent weather states, pooled into time tables</description>

  <dependencies>
    <dependency>
      <groupId>dev.muskox</groupId>
      <artifactId>muskox-arrays</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.muskox</groupId>
      <artifactId>muskox-market</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.muskox</groupId>
      <artifactId>muskox-pipeline</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.muskox</groupId>
      <artifactId>muskox-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.muskox</groupId>
      <artifactId>muskox-market</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
