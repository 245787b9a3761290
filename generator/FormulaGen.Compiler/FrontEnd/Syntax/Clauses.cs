using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

public enum ClauseKind
{
    Body,
    Valid,
    Example,
    Approximates,
}

/// <summary>The parsed text of a clause.</summary>
public abstract record ClauseSyntax
{
    /// <summary>The expressions directly inside it.</summary>
    public abstract IEnumerable<Expr> Expressions();
}

public sealed record BodySyntax(EquatableArray<StepSyntax> Steps) : ClauseSyntax
{
    /// <summary>For a C# body: the conditions under which it reaches a throw.</summary>
    public EquatableArray<Expr> Throws { get; init; }

    /// <summary>For a C# body: what it reads once for each call. Its steps use the slots by name.</summary>
    public Prelude? Prelude { get; init; }

    /// <summary>The conditions that the prelude asks about.</summary>
    public EquatableArray<Expr> Reaches { get; init; }

    public override IEnumerable<Expr> Expressions() =>
        Steps
            .SelectMany(step =>
                step switch
                {
                    SolveStep solve => solve
                        .Unknowns.SelectMany(unknown => new[] { unknown.Low, unknown.High, unknown.Start })
                        .OfType<Expr>()
                        .Concat(solve.Equations.SelectMany(equation => new[] { equation.Left, equation.Right })),
                    SplitStep split => [split.Value],
                    ValidStep valid => [valid.Condition],
                    LoopStep loop => new BodySyntax(loop.Steps)
                        .Expressions()
                        .Concat(loop.Carried.SelectMany(value => new[] { value.Start, value.Next }))
                        .Append(loop.FirstRow),
                    _ => [((ValueStep)step).Value],
                }
            )
            .Concat(Throws)
            .Concat(Reaches);
}

public abstract record StepSyntax(NameExpr? Name);

public sealed record ValueStep(NameExpr? Name, Expr Value) : StepSyntax(Name);

/// <summary>A part of the valid range that stands among the steps, so that it can use those before it.</summary>
public sealed record ValidStep(Expr Condition) : StepSyntax((NameExpr?)null);

/// <summary>Names each of several results.</summary>
public sealed record SplitStep(EquatableArray<NameExpr> Names, Expr Value) : StepSyntax((NameExpr?)null);

/// <summary>
/// A loop of a C# body. It runs once for each row that the prelude has added, or until it ends itself.
/// </summary>
/// <param name="FirstRow">Where the first row is.</param>
/// <param name="Row">The names of a row's numbers, or none if it has no rows.</param>
/// <param name="Carried">The values that pass from one row to the next. Afterwards their names mean the last.</param>
/// <param name="Steps">The body.</param>
/// <param name="Exit">The carried value that ends the loop once it is not zero, if any does.</param>
public sealed record LoopStep(
    Expr FirstRow,
    EquatableArray<string> Row,
    EquatableArray<(string Name, Expr Start, Expr Next)> Carried,
    EquatableArray<StepSyntax> Steps,
    int? Exit
) : StepSyntax((NameExpr?)null);

public sealed record SolveStep(
    Extent Extent,
    EquatableArray<UnknownSyntax> Unknowns,
    EquatableArray<EquationSyntax> Equations
) : StepSyntax(Unknowns.Count == 1 ? Unknowns[0].Name : null);

public sealed record UnknownSyntax(NameExpr Name, Expr? Low, Expr? High, Expr? Start);

public sealed record EquationSyntax(Expr Left, Expr Right);

public sealed record ValidSyntax(Expr Condition) : ClauseSyntax
{
    public override IEnumerable<Expr> Expressions() => [Condition];
}

/// <param name="Value">What to evaluate.</param>
/// <param name="Expected">The printed result.</param>
/// <param name="Unit">One unit in its last printed digit.</param>
/// <param name="Printed">Where it is printed.</param>
public sealed record ExampleSyntax(Expr Value, double Expected, double Unit, Extent Printed) : ClauseSyntax
{
    /// <summary>The unit after the printed result, if it has one.</summary>
    public Unit? MeasuredIn { get; init; }

    public override IEnumerable<Expr> Expressions() => [Value];
}

/// <param name="Reference">What the formula approximates.</param>
/// <param name="Tolerance">The largest relative error, as a fraction.</param>
/// <param name="Where">The part of the valid range that the claim is for.</param>
public sealed record ApproximatesSyntax(Expr Reference, double Tolerance, Expr? Where) : ClauseSyntax
{
    public override IEnumerable<Expr> Expressions() => Where is null ? [Reference] : [Reference, Where];
}
