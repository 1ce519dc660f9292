// A square panel with a hole, in metres.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.3, 0.3};
Disk(2) = {0.15, 0.15, 0, 0.05};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

Physical Curve("left") = Curve In BoundingBox{-0.01, -1, -1, 0.01, 1, 1};
Physical Curve("right") = Curve In BoundingBox{0.29, -1, -1, 0.31, 1, 1};
Physical Curve("hole") = Curve In BoundingBox{0.09, 0.09, -1, 0.21, 0.21, 1};
Physical Surface("panel") = {3};
Mesh.MeshSizeMax = 0.08;
