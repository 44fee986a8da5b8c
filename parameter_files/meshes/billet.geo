// A slice of a long billet of radius 10 mm inside a winding from 14 to 16 mm. Lengths in mm.
// To write billet.msh anew: gmsh -3 billet.geo
radii[] = {4.5, 10, 14, 16};
layers[] = {0, 5, 1, 1};
Point(1) = {0, 0, 0};
For ring In {0:3}
  n = 10*(ring+1);
  For k In {0:3}
    Point(n+k) = {radii[ring]*Cos(k*Pi/2), radii[ring]*Sin(k*Pi/2), 0};
  EndFor
  For k In {0:3}
    If (ring == 0)
      Line(n+k) = {n+k, n+(k+1)%4};
    Else
      Circle(n+k) = {n+k, 1, n+(k+1)%4};
      Line(100+n+k) = {n-10+k, n+k};
      Transfinite Curve{100+n+k} = layers[ring]+1 Using Progression 0.7;
    EndIf
    Transfinite Curve{n+k} = 5;
  EndFor
  For k In {0:3}
    If (ring > 0)
      Curve Loop(n+k) = {100+n+k, n+k, -(100+n+(k+1)%4), -(n-10+k)};
      Plane Surface(4*ring-2+k) = {n+k};
    EndIf
  EndFor
EndFor
Curve Loop(1) = {10:13};
Plane Surface(1) = {1};
Transfinite Surface{1:13};
Recombine Surface{1:13};
Extrude{0, 0, 4}{Surface{1:13}; Layers{1}; Recombine;}

Physical Volume("billet") = {1:5};
Physical Volume("gap") = {6:9};
Physical Volume("winding") = {10:13};
Physical Surface("outside") = {Abs(CombinedBoundary{Volume{1:13};})};
Mesh.ElementOrder = 2;
