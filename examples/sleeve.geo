// An M12 rod in a steel sleeve of 18 × 110 mm, as an axisymmetric mesh: x is the radius and y the depth.
SetFactory("OpenCASCADE");
rod = 6; sleeve = 9; hef = 110; exposed = 120; radius = 175; thickness = 275; e = 1e-3;

Rectangle(1) = {0, -exposed, 0, rod, exposed};
Rectangle(2) = {0, 0, 0, sleeve, hef};
Rectangle(3) = {0, 0, 0, radius, thickness};
BooleanFragments{Surface{1:3}; Delete;}{}  // the bodies must share their nodes

steel() = Surface In BoundingBox{-e, -exposed - e, -e, sleeve + e, hef + e, e};
concrete() = Surface{:};
concrete() -= steel();
fire() = Curve In BoundingBox{rod - e, -exposed - e, -e, radius + e, e, e};
fire() += Curve In BoundingBox{-e, -exposed - e, -e, rod + e, -exposed + e, e};
bond() = Curve In BoundingBox{sleeve - e, -e, -e, sleeve + e, hef + e, e};

Physical Surface("steel") = steel();
Physical Surface("concrete") = concrete();
Physical Curve("fire") = fire();
Physical Curve("air") = Curve In BoundingBox{-e, thickness - e, -e, radius + e, thickness + e, e};
Physical Curve("bond") = bond();

// Small cells at the mouth and the tip, whose corners are singular, and along the bond and the heated face.
Field[1] = MathEval; Field[1].F = Sprintf("0.2 + 0.15 * Sqrt((x - %g)^2 + y^2)", rod);
Field[2] = MathEval; Field[2].F = Sprintf("0.15 + 0.15 * Sqrt((x - %g)^2 + (y - %g)^2)", sleeve, hef);
Field[3] = MathEval; Field[3].F = Sprintf("2 + 0.12 * Abs(x - %g) + 0.15 * Max(y - %g, 0)", sleeve, hef);
Field[4] = MathEval; Field[4].F = "3 + 0.15 * Abs(y)";
Field[5] = Min; Field[5].FieldsList = {1:4};
Background Field = 5;
Mesh.MeshSizeExtendFromBoundary = 0;
