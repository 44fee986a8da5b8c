// The planar coil in GetDP, with the spaces and the integrator that Heaviside uses at degree 1.
//
// GetDP gets every shortcut that this case allows. The first step is solved once, since in copper it follows the
// voltage at once; the second is assembled and factorised once, and each time step only scales its right-hand side.

DefineConstant[steps = 200];

Group {
  Copper = Region[1]; Air = Region[2]; Ground = Region[11]; Feed = Region[12]; Wall = Region[13];
  Domain = Region[{Air, Copper}];
  Outside = Region[{Ground, Feed, Wall}];
}

Function {
  sigma = 6e7; epsilon = 8.8541878128e-12; nu = 1 / 1.25663706212e-6;
  frequency = 150;
  voltage[] = Sin[2 * Pi * frequency * $Time];
}

Constraint {
  { Name potential; Case { { Region Ground; Value 0; } { Region Feed; Value 1; } } }
  { Name contacts; Case { { Region Region[{Ground, Feed}]; Value 0; } } }
  { Name wall; Case { { Region Outside; Value 0; } } }
  { Name tree; Case { { Region Domain; SubRegion Outside; Value 0; } } }
}

Jacobian { { Name volume; Case { { Region All; Jacobian Vol; } } } }
Integration { { Name gauss; Case { { Type Gauss; Case { { GeoElement Hexahedron; NumberOfPoints 14; } } } } } }

FunctionSpace {
  { Name phi; Type Form0;
    BasisFunction { { Name n; NameOfCoef phi; Function BF_Node; Support Copper; Entity NodesOf[All]; } }
    Constraint { { NameOfCoef phi; EntityType NodesOf; NameOfConstraint potential; } } }
  { Name psi; Type Form0;
    BasisFunction { { Name n; NameOfCoef psi; Function BF_Node; Support Domain; Entity NodesOf[All]; } }
    Constraint { { NameOfCoef psi; EntityType NodesOf; NameOfConstraint contacts; } } }
  { Name a; Type Form1;
    BasisFunction { { Name e; NameOfCoef a; Function BF_Edge; Support Domain; Entity EdgesOf[All]; } }
    Constraint {
      { NameOfCoef a; EntityType EdgesOf; NameOfConstraint wall; }
      { NameOfCoef a; EntityType EdgesOfTreeIn; EntitySubType StartingOn; NameOfConstraint tree; } } }
}

Formulation {
  { Name electric; Type FemEquation;
    Quantity { { Name phi; Type Local; NameOfSpace phi; } }
    Equation { Integral { [sigma * Dof{d phi}, {d phi}]; In Copper; Jacobian volume; Integration gauss; } } }
  { Name magnetic; Type FemEquation;
    Quantity {
      { Name a; Type Local; NameOfSpace a; }
      { Name psi; Type Local; NameOfSpace psi; }
      { Name phi; Type Local; NameOfSpace phi; } }
    Equation {
      Integral { [nu * Dof{d a}, {d a}]; In Domain; Jacobian volume; Integration gauss; }
      Integral { DtDof[sigma * Dof{a}, {a}]; In Copper; Jacobian volume; Integration gauss; }
      Integral { DtDof[sigma * Dof{d psi}, {a}]; In Copper; Jacobian volume; Integration gauss; }
      Integral { DtDof[sigma * Dof{a}, {d psi}]; In Copper; Jacobian volume; Integration gauss; }
      Integral { DtDof[sigma * Dof{d psi}, {d psi}]; In Copper; Jacobian volume; Integration gauss; }
      Integral { DtDtDof[epsilon * Dof{a}, {a}]; In Domain; Jacobian volume; Integration gauss; }
      Integral { DtDtDof[epsilon * Dof{d psi}, {a}]; In Domain; Jacobian volume; Integration gauss; }
      Integral { DtDtDof[epsilon * Dof{a}, {d psi}]; In Domain; Jacobian volume; Integration gauss; }
      Integral { DtDtDof[epsilon * Dof{d psi}, {d psi}]; In Domain; Jacobian volume; Integration gauss; }
      Integral { [sigma * {d phi}, {a}]; In Copper; Jacobian volume; Integration gauss; } } }
}

Resolution {
  { Name transient;
    System { { Name E; NameOfFormulation electric; } { Name M; NameOfFormulation magnetic; } }
    Operation {
      Generate[E]; Solve[E];
      PostOperation[conductance];
      InitSolution[M]; InitSolution[M];
      GenerateSeparate[M];
      TimeLoopNewmark[0, (1 - 0.5 / steps) / frequency, 1 / (steps * frequency), 0.25, 0.5] {
        Update[M, voltage[]];
        SolveAgain[M];
        PostOperation[linkage];
      } } }
}

// The current is G V + dq/dt, with the conductance G and q = ∫ σ A·grad φ.
PostProcessing {
  { Name electric; NameOfFormulation electric;
    Quantity { { Name G; Value {
      Integral { [sigma * SquNorm[{d phi}]]; In Copper; Jacobian volume; Integration gauss; } } } } }
  { Name magnetic; NameOfFormulation magnetic;
    Quantity { { Name q; Value {
      Integral { [sigma * {a} * {d phi}]; In Copper; Jacobian volume; Integration gauss; } } } } }
}

PostOperation {
  { Name conductance; NameOfPostProcessing electric;
    Operation { Print[G[Copper], OnGlobal, Format Table, File "conductance.txt"]; } }
  { Name linkage; NameOfPostProcessing magnetic;
    Operation { Print[q[Copper], OnGlobal, Format Table, LastTimeStepOnly, File > "linkage.txt"]; } }
}
