// A coaxial line of 4 mm, in millimetres. Its shield is the wall of the domain.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Disk(2) = {0, 0, 0, 3};

// Cuts the wire out of the filling, so that the two share their surface.
BooleanFragments{Surface{1, 2}; Delete;}{}
Extrude {0, 0, 4} {Surface{1, 2}; Layers{1};}

Physical Volume("wire") = {1};
Physical Volume("filling") = {2};
Physical Surface("bottom") = Surface In BoundingBox{-1.1, -1.1, -0.1, 1.1, 1.1, 0.1};
Physical Surface("top") = Surface In BoundingBox{-1.1, -1.1, 3.9, 1.1, 1.1, 4.1};

// A few curved cells do more than many straight ones.
Mesh.ElementOrder = 2;
Mesh.MinimumCirclePoints = 12;
MeshSize{PointsOf{Volume{:};}} = 2;
