using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Analyzers.Claims;

/// <summary>Says how to rewrite an operation that loses digits, by the built-in function that keeps them.</summary>
internal static class Cures
{
    private const string LogMean = "Write logmean(a, b) for (a - b)/ln(a/b)";
    private const string ExpRel = "Write exprel(x) for (exp(x) - 1)/x";
    private const string Versine = "Write 2*sin(x/2)^2 for 1 - cos(x)";

    /// <summary>The cure for an operation that magnifies rounding errors.</summary>
    public static string ForCancellation(Node culprit, IReadOnlyList<Node> formula)
    {
        // An exponent that cancels matters only where 1 is then taken from the exponential.
        culprit = formula.FirstOrDefault(node =>
            OtherThanOne(node) is { Function.Name: "exp" } exp && Factors(exp[0]).Contains(culprit)
        ) ?? culprit;
        var isDivided = formula.Any(node =>
            node.Op == Op.Divide && !node[1].IsConstant && Factors(node).Contains(culprit)
        );
        return culprit switch
        {
            { Function.LogScale: not null } when OtherThanOne(culprit[0]) is not null => "Write log1p(x) for ln(1 + x)",
            _ when IsLogOfRatio(culprit) && isDivided => LogMean,
            _ when IsLogOfRatio(culprit) && culprit.Op == Op.Subtract => "Write log1p((a - b)/b) for ln(a) - ln(b)",
            { Function.LogScale: not null } =>
                "Work out by hand how far its argument is from 1, and take log1p of that",
            { Function.Name: "pow" } => "Write exp(n*log1p(x)) for (1 + x)^n",
            { Function.Name: "acos" } => "Find the angle with atan2 or asin, which keep small angles",
            _ => OtherThanOne(culprit)?.Function?.Name switch
            {
                "exp" when isDivided => ExpRel + ", or expm1(x) for exp(x) - 1",
                "exp" => "Write expm1(x) for exp(x) - 1",
                "pow" => "Write expm1(n*ln(x)) for x^n - 1, with log1p(y) for ln(1 + y)",
                "cos" when isDivided => Versine + ", and sinc(x) for sin(x)/x",
                "cos" => Versine,
                "erf" => "Write erfc(x) for 1 - erf(x)",
                _ when culprit.Operands.Any(side => Factors(side).Any(node => node.Function == Builtins.Sqrt)) =>
                    "Multiply above and below by the sum of the two terms, which turns the difference into a quotient",
                _ when culprit.Operands.Any(side => Factors(side).Any(node => node.Function == Builtins.Exp)) =>
                    "Rewrite the difference with expm1(x) for exp(x) - 1, or exprel(x) for (exp(x) - 1)/x",
                _ => "Rewrite it so that the large parts cancel on paper, or use a series there",
            },
        };
    }

    /// <summary>The cure for a square that underflows, if it stands in the root of a sum of squares.</summary>
    public static string? ForUnderflow(Node culprit, IReadOnlyList<Node> formula) =>
        formula.Any(node =>
            node.Function == Builtins.Sqrt
            && node[0].Op == Op.Add
            && node[0].Operands.Contains(culprit)
            && node[0].Operands.All(IsSquare)
        )
            ? "Write hypot(x, y) for sqrt(x^2 + y^2)"
            : null;

    /// <summary>The function that stands for a quotient which is 0/0 at a point, if there is one.</summary>
    public static string? ForZeroOverZero(Node quotient) =>
        Factors(quotient[1]).Any(IsLogOfRatio) ? LogMean
        : Factors(quotient).Any(node => node.Function == Builtins.ExpM1) ? ExpRel
        : Factors(quotient[0]).Any(node => node.Function == Builtins.Sin) ? "Write sinc(x) for sin(x)/x"
        : null;

    private static bool IsSquare(Node node) =>
        (node.Op == Op.Multiply && node[0] == node[1]) || (node.Function == Builtins.Pow && node[1].Is(2));

    private static bool IsLogOfRatio(Node node) =>
        (node.Function?.LogScale is not null && node[0].Op == Op.Divide)
        || (node.Op == Op.Subtract && node.Operands.All(side => side.Function?.LogScale is not null));

    // The x of 1 + x, 1 - x or x - 1.
    private static Node? OtherThanOne(Node sum) =>
        sum.Op is not (Op.Add or Op.Subtract) ? null
        : sum[0].Is(1) || sum[0].Is(-1) ? sum[1]
        : sum[1].Is(1) || sum[1].Is(-1) ? sum[0]
        : null;

    private static List<Node> Factors(Node product) =>
        Walk.Order([product], node => node.Op is not (Op.Multiply or Op.Divide or Op.Negate));
}
