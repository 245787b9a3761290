using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;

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
    public override IEnumerable<Expr> Expressions() =>
        Steps.SelectMany(step =>
            step switch
            {
                SolveStep solve => new[] { solve.Low, solve.High, solve.Start, solve.Left, solve.Right }.OfType<Expr>(),
                _ => [((ValueStep)step).Value],
            }
        );
}

public abstract record StepSyntax(NameExpr? Name);

public sealed record ValueStep(NameExpr? Name, Expr Value) : StepSyntax(Name);

public sealed record SolveStep(
    Extent Extent,
    NameExpr Unknown,
    Expr? Low,
    Expr? High,
    Expr? Start,
    Expr Left,
    Expr Right
) : StepSyntax(Unknown);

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
    public override IEnumerable<Expr> Expressions() => [Value];
}

/// <param name="Reference">What the formula approximates.</param>
/// <param name="Tolerance">The largest relative error, as a fraction.</param>
/// <param name="Where">The part of the valid range that the claim is for.</param>
public sealed record ApproximatesSyntax(Expr Reference, double Tolerance, Expr? Where) : ClauseSyntax
{
    public override IEnumerable<Expr> Expressions() => Where is null ? [Reference] : [Reference, Where];
}
