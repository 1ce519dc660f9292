// The top of a classical guitar, in metres. The neck is on the right.
SetFactory("OpenCASCADE");

x[] = {0, 0.02, 0.07, 0.13, 0.21, 0.28, 0.34, 0.40, 0.46, 0.485};
y[] = {0, 0.10, 0.165, 0.183, 0.155, 0.118, 0.128, 0.138, 0.095, 0};
For i In {0:9}
  Point(i + 1) = {x[i], y[i], 0};
EndFor
For i In {1:8}
  Point(19 - i) = {x[i], -y[i], 0};
EndFor
Spline(1) = {1:18, 1};
Circle(2) = {0.335, 0, 0, 0.043};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {1, 2};

Physical Curve("ribs") = {1};
Physical Curve("sound hole") = {2};
Physical Surface("top") = {1};
Mesh.MeshSizeMax = 0.05;
