<?xml version="1.0" encoding="utf-8"?>
<ParameterHandler>
  <!-- A comment -->
  <Output_20directory>a&amp;b&#233;</Output_20directory>
  <Mesh><Degree><value>2</value><documentation/></Degree><File_20name><![CDATA[a.msh]]></File_20name></Mesh>
</ParameterHandler>
