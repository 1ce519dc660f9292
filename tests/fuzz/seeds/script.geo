/* Gmsh does not run this: only ledg's own look at it is fuzzed. */
Include "more.txt"; // Exit
Point(1) = {0, 0, 0, Sin(0.1)};
v() = ShapeFromFile('part.step');
If (1)
  Background Field = 2 + 1;
EndIf
Mesh 2; RefineMesh; PartitionMesh 2;
Exit;
