# One row of the ladder for HAP: prints the prime powers of each degree as it is finished.
# HAP starts afresh for each degree, so each gets the whole time limit.
LoadPackage("hap", false);;
SetPrintFormattingStatus("*stdout*", false);;

# For a finite module: the projection to G of the semidirect product, which permutes G's points and the module.
FiniteProjection := function(G, invariants, matrices)
    local points, size, move, lifts, translations, product;
    points := Cartesian(List(invariants, m -> [0 .. m - 1]));
    size := LargestMovedPoint(G);
    move := {g, f} -> PermList(Concatenation(ListPerm(g, size),
        List(points, v -> size + Position(points, ListN(f(v), invariants, \mod)))));
    # GAP acts on the right, so the matrix of g belongs to the inverse of g.
    lifts := ListN(GeneratorsOfGroup(G), matrices, {g, A} -> move(g^-1, v -> A * v));
    translations := List(IdentityMat(Length(invariants)), e -> move((), v -> v + e));
    product := Group(Concatenation(lifts, translations));
    return GroupHomomorphismByImages(product, product, Concatenation(lifts, translations),
        Concatenation(lifts, List(translations, t -> ())));
end;;

# For a lattice with a faithful action of a solvable group: the semidirect product as a polycyclic group.
LatticeProduct := function(matrices)
    local isomorphism, P;
    isomorphism := IsomorphismPcGroup(Group(List(matrices, TransposedMat)));
    isomorphism := isomorphism * IsomorphismPcpGroup(Image(isomorphism));
    P := Image(isomorphism);
    return SplitExtensionPcpGroup(P, List(Igs(P), g -> PreImagesRepresentative(isomorphism, g)));
end;;

Climb := function(generators, invariants, matrices, n, last)
    local homology, E, projection, C, k, powers;
    if 0 in invariants then
        E := LatticeProduct(matrices);
        homology := k -> Homology(TensorWithIntegers(ResolutionAlmostCrystalGroup(E, k + 1)), k);
    else
        projection := FiniteProjection(Group(List(generators, PermList)), invariants, matrices);
        C := Objectify(HapCatOneGroup, rec(sourceMap := projection, targetMap := projection));
        homology := k -> Homology(ChainComplexOfSimplicialGroup(NerveOfCatOneGroup(C, k + 1)), k);
        if n = 1 then
            homology := k -> GroupHomology(Source(projection), k);
        fi;
    fi;
    Print("ready\nH [[0, 1]]\n");
    for k in [1 .. last] do
        Print("ready\n\c");
        powers := Collected(AbelianInvariantsOfList(homology(k)));
        Print("\nH ", String(powers), "\n\c");
    od;
    QuitGap();
end;;
