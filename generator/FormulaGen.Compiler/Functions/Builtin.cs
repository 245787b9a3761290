using FormulaGen.Compiler.Ranges;

namespace FormulaGen.Compiler.Functions;

/// <summary>Builds an expression about one argument of a call.</summary>
/// <param name="g">The graph to build in.</param>
/// <param name="x">The arguments.</param>
/// <param name="y">The result of the call.</param>
/// <param name="i">Which argument.</param>
public delegate Node ArgumentRule(Graph g, IReadOnlyList<Node> x, Node y, int i);

/// <summary>Everything that the compiler knows about one built-in function.</summary>
public sealed class Builtin(string name, int arity, string method)
{
    /// <summary>The name in formulas, and in stored definitions.</summary>
    public string Name { get; } = name;

    public int Arity { get; } = arity;

    /// <summary>The C# form: the name of the method in the runtime's Scalar and Simd classes.</summary>
    public string Method { get; } = method;

    /// <summary>Writes the function in terms of others. It then needs none of the members below, and no C# form.</summary>
    public Func<Graph, Node[], Node>? Expansion { get; init; }

    /// <summary>The value. A function of one argument ignores the second.</summary>
    public Func<double, double, double> Evaluate { get; init; } = (_, _) => double.NaN;

    /// <summary>The partial derivative, or null if the function is flat or has a <see cref="Choice"/>.</summary>
    public ArgumentRule? Slope { get; init; }

    /// <summary>For a function that returns one of its two arguments: the condition that picks the first.</summary>
    public Func<Graph, IReadOnlyList<Node>, Node>? Choice { get; init; }

    /// <summary>The interval rule.</summary>
    public Func<Interval, Interval, Interval> Range { get; init; } = (_, _) => Interval.Unknown with { NaN = NaNRisk.FromDomain };

    /// <summary>What the function does wrong with these arguments, such as "takes the logarithm of zero", or null.</summary>
    public Func<double, double, string?>? Fault { get; init; }

    /// <summary>For a function with a <see cref="Fault"/>: a quantity that is zero where the fault begins, for a search to follow.</summary>
    public Func<double, double, double> Margin { get; init; } = (x, _) => x;

    /// <summary>How far an argument can move before the function bends, kinks or ends. Null means not at all.</summary>
    public ArgumentRule? Reach { get; init; }

    /// <summary>For a logarithm: the constant that multiplies ln.</summary>
    public double? LogScale { get; init; }

    /// <summary>A cheap stand-in for the first steps of a solve.</summary>
    public Builtin? Rough { get; init; }

    public Traits Traits { get; init; }

    /// <summary>About how many cycles the vector form takes from argument to result. It sets where stages end.</summary>
    public int Latency { get; init; } = 70;

    public bool Has(Traits traits) => (Traits & traits) != 0;

    public override int GetHashCode() => Name.Aggregate(0, (hash, c) => unchecked((hash * 31) + c));

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);
}

[Flags]
public enum Traits
{
    None = 0,

    /// <summary>System.Math has it on every target, under the same name.</summary>
    InSystemMath = 1,

    /// <summary>It is one exact instruction, so every implementation gives the same bits.</summary>
    Instruction = 2,

    /// <summary>Its slope can be infinite at a point where its value is finite.</summary>
    Steep = 4,

    /// <summary>Its value is infinite at a finite argument inside its domain.</summary>
    Poles = 8,

    /// <summary>A rounding error in its argument can make it jump, or become NaN.</summary>
    Abrupt = 16,

    /// <summary>Its domain ends at zero, where it is finite.</summary>
    EndsAtZero = 32,

    /// <summary>It or its slope overflows, or underflows to zero, at moderate arguments.</summary>
    Exponential = 64,
}
