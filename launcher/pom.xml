<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.muskox</groupId>
    <artifactId>muskox-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>muskox-launcher</artifactId>
  <description>The launcher compiles itself, so this module only puts its sources under the checks</description>
</project>
