<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>weft</groupId>
    <artifactId>weft</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>
  <artifactId>weft-lab</artifactId>

  <dependencies>
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-topology</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The lab also starts the meshes of the simulator's scenarios. -->
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-simulator</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
