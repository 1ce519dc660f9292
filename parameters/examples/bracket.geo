// A tapered bracket with a round tip and a hole, in metres.
size = 0.012;

Point(1) = {0, -0.04, 0, size};
Point(2) = {0.1, -0.025, 0, size};
Point(3) = {0.1, 0, 0, size};
Point(4) = {0.125, 0, 0, size};
Point(5) = {0.1, 0.025, 0, size};
Point(6) = {0, 0.04, 0, size};
Line(1) = {1, 2};
Circle(2) = {2, 3, 4};
Circle(3) = {4, 3, 5};
Line(4) = {5, 6};
Line(5) = {6, 1};

Point(7) = {0.05, 0, 0, size};
Point(8) = {0.065, 0, 0, 0.7 * size};
Point(9) = {0.035, 0, 0, 0.7 * size};
Circle(6) = {8, 7, 9};
Circle(7) = {9, 7, 8};

Curve Loop(1) = {1:5};
Curve Loop(2) = {6, 7};
Plane Surface(1) = {1, 2};

Physical Curve("wall") = {5};
Physical Curve("tip") = {2, 3};
Physical Curve("hole") = {6, 7};
Physical Surface("plate") = {1};
