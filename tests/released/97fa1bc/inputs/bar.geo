// The bar as tetrahedra.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 20, 10, 30};
MeshSize{PointsOf{Volume{1};}} = 30;
Physical Surface("bottom") = {5};
Physical Surface("top") = {6};
Physical Volume("bar") = {1};
