<?xml version="1.0" encoding="UTF-8"?>
<!-- Names the Choco release that bench/peers.py races against. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>alldiff</groupId>
  <artifactId>choco-runner</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.choco-solver</groupId>
      <artifactId>choco-solver</artifactId>
      <version>6.0.2</version>
    </dependency>
  </dependencies>
</project>
