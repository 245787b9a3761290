using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Declarations;

public enum MemberKind
{
    Value,
    Gradient,
    IsValid,
    Checked,
    IndexOfInvalid,
    Hessian,
}

/// <summary>The runtime's FormulaMembers.</summary>
[Flags]
public enum MemberSet
{
    None = 0,
    Gradient = 1,
    Spans = 2,
    Checks = 4,
    Hessian = 8,
    Default = Gradient | Spans | Checks,
}

/// <summary>A method by its name and the types of its parameters, as C# between commas.</summary>
public readonly record struct Signature(string Name, string Types)
{
    public const string Input = "global::System.ReadOnlySpan<double>";
    public const string Output = "global::System.Span<double>";
    public const string Out = "out double";
}

/// <summary>
/// The table of a formula's methods. The writer, the check for clashes and the analyzers all go by it.
/// </summary>
/// <param name="Kind">What it computes.</param>
/// <param name="TakesSpans">Whether it does so for many elements.</param>
/// <param name="Summary">Its doc comment, with {0} for the formula's name and {1} for the user's description.</param>
/// <param name="Exceptions">What it throws, and when.</param>
public sealed record GeneratedMember(
    MemberKind Kind,
    bool TakesSpans,
    string Summary,
    params (string Type, string When)[] Exceptions
)
{
    public const string AllFormulas = "AllFormulas";
    public const string AllFormulasHolder = "AllFormulasList";

    private static readonly (string, string) _badSpan = (
        "ArgumentException",
        "A span has the wrong length, or an output overlaps another span without being that very input."
    );

    /// <summary>The formula's own method.</summary>
    public static GeneratedMember Value { get; } = new(MemberKind.Value, false, "Computes {0}.");

    /// <summary>It also carries the stored definition.</summary>
    public static GeneratedMember Checked { get; } =
        new(
            MemberKind.Checked,
            false,
            "Computes {0} after checking its valid range.{1}",
            ("ArgumentOutOfRangeException", "The arguments are outside the valid range."),
            ("ArithmeticException", "The result is NaN.")
        );

    public static IReadOnlyList<GeneratedMember> All { get; } =
    [
        Value,
        new(MemberKind.Gradient, false, "Computes {0} and its exact partial derivatives.{1}"),
        new(MemberKind.Value, true, "Computes many values of {0}, with SIMD.{1}", _badSpan),
        new(MemberKind.Gradient, true, "Computes many values of {0} and their derivatives, with SIMD.{1}", _badSpan),
        new(MemberKind.IsValid, false, "Tells whether the arguments are in the valid range of {0}. False for NaN."),
        Checked,
        new(
            MemberKind.IndexOfInvalid,
            true,
            "Finds the first element outside the valid range of {0}, or gives -1.",
            ("ArgumentException", "The spans differ in length.")
        ),
        new(MemberKind.Hessian, false, "Computes {0} and its exact first and second derivatives.{1}"),
        new(
            MemberKind.Hessian,
            true,
            "Computes many values of {0} and their first and second derivatives, with SIMD.{1}",
            _badSpan
        ),
    ];

    /// <summary>What a formula must ask for to get it.</summary>
    public MemberSet Needs =>
        (TakesSpans ? MemberSet.Spans : MemberSet.None)
        | Kind switch
        {
            MemberKind.Value => MemberSet.None,
            MemberKind.Gradient => MemberSet.Gradient,
            MemberKind.Hessian => MemberSet.Hessian,
            _ => MemberSet.Checks,
        };

    /// <summary>Whether it tests the range, and so may be called outside it.</summary>
    public bool IsTest => Kind is MemberKind.IsValid or MemberKind.IndexOfInvalid;

    /// <summary>What follows the formula's name in its own.</summary>
    public string Suffix => SuffixOf(Kind);

    /// <summary>Whether the first release lacked it, so that it gives way to a user's member of its name.</summary>
    public bool IsRecent => Kind >= MemberKind.IndexOfInvalid;

    /// <summary>The order of the highest derivatives that a member gives.</summary>
    public static int OrderOf(MemberKind kind) =>
        kind switch
        {
            MemberKind.Gradient => 1,
            MemberKind.Hessian => 2,
            _ => 0,
        };

    /// <summary>For each derivative that a member gives of a result, the positions of its inputs.</summary>
    public static List<int[]> Derivatives(MemberKind kind, int inputs)
    {
        var each = Enumerable.Range(0, OrderOf(kind) > 0 ? inputs : 0);
        return
        [
            .. each.Select(a => new[] { a }),
            .. each.Where(_ => OrderOf(kind) > 1).SelectMany(a => each.Skip(a).Select(b => new[] { a, b })),
        ];
    }

    public static string SuffixOf(MemberKind kind) => kind == MemberKind.Value ? "" : kind.ToString();

    /// <summary>The private class that holds a formula's vector code, solver loops and slow path.</summary>
    public static string Kernel(Declaration formula) =>
        formula.Name
        + "Kernel_"
        + (
            formula.IsPlain
                ? Numbers.Whole(formula.Parameters.Count)
                : Fingerprint.Of([formula.Signature.Types]).Substring(0, 6)
        );

    public bool IsIn(MemberSet members) => (members & Needs) == Needs;

    /// <summary>How many output spans it has.</summary>
    public int Outputs(int inputs, int results) =>
        !TakesSpans || IsTest ? 0 : Math.Max(1, results) * (1 + Derivatives(Kind, inputs).Count);

    /// <summary>Puts the out parameters of the user's method in their places, for a member that has them.</summary>
    public List<string> WithOuts(
        IEnumerable<string> parameters,
        IReadOnlyList<Result> results,
        Func<Result, string> print
    )
    {
        var all = parameters.ToList();
        foreach (
            var result in results.Where(result =>
                result.Position is not null && !TakesSpans && Kind is MemberKind.Value or MemberKind.Checked
            )
        )
        {
            all.Insert(Math.Min(all.Count, result.Position!.Value), print(result));
        }

        return all;
    }

    public Signature SignatureFor(string formula, IReadOnlyList<Parameter> parameters, IReadOnlyList<Result> results)
    {
        var types = parameters.Select(parameter =>
            TakesSpans && !parameter.IsOption ? Signature.Input : parameter.Type
        );
        var outputs = Enumerable.Repeat(
            Signature.Output,
            Outputs(parameters.Count(parameter => !parameter.IsOption), results.Count)
        );
        return new(formula + Suffix, string.Join(",", WithOuts(types, results, _ => Signature.Out).Concat(outputs)));
    }
}
