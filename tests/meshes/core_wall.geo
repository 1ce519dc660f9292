// A slab of 8 m by 8 m, with a square core of 2 m in its middle.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 8, 8};
Rectangle(2) = {3, 3, 0, 2, 2};
BooleanFragments{ Surface{1, 2}; Delete; }{}
core[] = Curve In BoundingBox{2.9, 2.9, -0.1, 5.1, 5.1, 0.1};
rim[] = Curve{:};
rim[] -= core[];
Physical Surface("slab") = Surface{:};
Physical Curve("rim") = rim[];
Physical Curve("core") = core[];
