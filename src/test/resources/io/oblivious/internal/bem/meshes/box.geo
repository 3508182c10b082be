// A box of 1 by 2 by 3, of which one face is meshed with quadrangles. The files beside this one are Gmsh 4.8.4's:
//   gmsh box.geo -3 -format msh22 -o box-22.msh, and the same for 41
//   gmsh box.geo -2 -bin -order 2 -format msh22 -o box-22-binary.msh, and for 41 with -save_parametric
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 2, 3};
Transfinite Curve{:} = 2;
Transfinite Surface{:};
Recombine Surface{1};
Mesh.MeshSizeMin = 10;
