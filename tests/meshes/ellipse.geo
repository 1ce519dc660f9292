SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 2, 1};
Mesh.MeshSizeMax = 0.35;
Physical Curve("rim") = {1};
Physical Surface(1) = {1};
