using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Builds an expression about one argument of a call.</summary>
/// <param name="g">The graph to build in.</param>
/// <param name="x">The arguments.</param>
/// <param name="y">The result of the call.</param>
/// <param name="i">Which argument.</param>
public delegate Node ArgumentRule(Graph g, IReadOnlyList<Node> x, Node y, int i);

/// <summary>Everything that the compiler knows about one built-in function.</summary>
/// <param name="Name">The name in formulas, and in stored definitions.</param>
/// <param name="Arity">How many arguments it takes.</param>
/// <param name="Method">The name of its method in the runtime.</param>
public sealed record Builtin(string Name, int Arity, string Method)
{
    /// <summary>
    /// Writes the function in terms of others. It then needs none of the members below, and no C# form.
    /// </summary>
    public Func<Graph, Node[], Node>? Expansion { get; init; }

    /// <summary>
    /// For a function that the runtime has only as written: its fast form, in terms of others. That may give up.
    /// </summary>
    public Func<Graph, Node[], Node>? Approximation { get; init; }

    /// <summary>How many ulps its fast form can be from the literal reading.</summary>
    public double Error { get; init; } = 6;

    /// <summary>For a lookup: the column that it looks in.</summary>
    public Table? Column { get; init; }

    /// <summary>
    /// For a lookup in a table that only the running program knows: the number of the column. The second argument is
    /// then the table's handle.
    /// </summary>
    public int? HeldColumn { get; init; }

    public bool IsLookup => Column is not null || HeldColumn is not null;

    /// <summary>The value. A function of one argument ignores the second.</summary>
    public Func<double, double, double> Evaluate { get; init; } =
        (_, _) => throw new InvalidOperationException($"{Name} has no value of its own.");

    /// <summary>The partial derivative, or null if the function is flat or has a <see cref="Choice"/>.</summary>
    public ArgumentRule? Slope { get; init; }

    /// <summary>The condition that an argument is at a kink or a jump, where the slope is only a convention.</summary>
    public ArgumentRule? Kink { get; init; }

    /// <summary>
    /// At a jump: a positive number if the function goes on above it as it is at the point itself, as floor does, and a
    /// negative one if it does so below.
    /// </summary>
    public ArgumentRule? ContinuousSide { get; init; }

    /// <summary>For a function that returns one of its two arguments: the condition that picks the first.</summary>
    public Func<Graph, IReadOnlyList<Node>, Node>? Choice { get; init; }

    /// <summary>The interval rule.</summary>
    public Func<Interval, Interval, Interval> Range { get; init; } =
        (_, _) => Interval.Unknown with { NaN = NaNRisk.FromDomain };

    /// <summary>
    /// What the function does wrong with these arguments, such as "takes the logarithm of zero", or null.
    /// </summary>
    public Func<double, double, string?>? Fault { get; init; }

    /// <summary>
    /// For a function with a <see cref="Fault"/> or a pole: a quantity that is zero where the fault begins, for a
    /// search to follow.
    /// </summary>
    public Func<double, double, double> Margin { get; init; } = (x, _) => x;

    /// <summary>How far an argument can move before the function bends, kinks or ends. Null means not at all.</summary>
    public ArgumentRule? Reach { get; init; }

    /// <summary>What the function makes of an error in its argument.</summary>
    public Conditioning Conditioning { get; init; }

    /// <summary>For a logarithm: the constant that multiplies ln.</summary>
    public double? LogScale { get; init; }

    /// <summary>
    /// A form with the same bits and no test for special arguments, and the arguments that it can take.
    /// </summary>
    public (Builtin Form, Interval Arguments)? Unguarded { get; init; }

    /// <summary>For a function that is another as the literal reading computes it: that other.</summary>
    public Builtin? Original { get; init; }

    /// <summary>A cheap stand-in for the first steps of a solve.</summary>
    public Builtin? Rough { get; init; }

    public Traits Traits { get; init; }

    /// <summary>
    /// About how many cycles the vector form takes from argument to result. It sets where stages end.
    /// </summary>
    public int Latency { get; init; } = 60;

    /// <summary>How many divisions its vector form has. A square root counts as two.</summary>
    public int Divisions { get; init; }

    /// <summary>
    /// Whether the runtime approximates it, in its class Fast. Scalar and Simd have the other functions.
    /// </summary>
    public bool IsElementary
    {
        get => field || (Operation != default && !Has(Traits.Exact));
        init;
    }

    public bool MayGiveUp => IsElementary && !Has(Traits.Complete);

    internal Operation Operation { get; init; }

    public bool Has(Traits traits) => (Traits & traits) != 0;

    public override int GetHashCode() => (Column?.Key ?? Name).Aggregate(0, (hash, c) => unchecked((hash * 31) + c));

    public bool Equals(Builtin? other) =>
        ReferenceEquals(this, other)
        || (other is { Column: { } column } && Name == other.Name && column.Equals(Column));

    public override string ToString() => Name;
}

[Flags]
public enum Traits
{
    None = 0,

    /// <summary>System.Math has it on every target, under the same name.</summary>
    InSystemMath = 1,

    /// <summary>Its result is exact or correctly rounded, so every implementation gives the same bits.</summary>
    Exact = 2,

    /// <summary>Its slope can be infinite at a point where its value is finite.</summary>
    Steep = 4,

    /// <summary>Its value is infinite at a finite argument inside its domain.</summary>
    Poles = 8,

    /// <summary>
    /// The runtime's form of it is NaN only where the function is. Without this or <see cref="Exact"/>, that form may
    /// also give up on a rare argument, and the slow path takes over.
    /// </summary>
    Complete = 16,

    /// <summary>The runtime has it on floats too, for the first steps of a solve.</summary>
    InFloats = 32,

    /// <summary>The first release lacked it, so even an ordinary method of its name hides it.</summary>
    Recent = 64,

    /// <summary>It is a select whose branches are both computed.</summary>
    Blends = 128,
}

/// <summary>How an error in a function's argument shows in its result.</summary>
public enum Conditioning
{
    /// <summary>
    /// A relative error grows as the argument nears the end of its reach, as with asin. This fits any function.
    /// </summary>
    WithinReach,

    /// <summary>A relative error stays no larger, as with sqrt.</summary>
    Proportional,

    /// <summary>A relative error is multiplied by the exponent.</summary>
    Power,

    /// <summary>A relative error becomes an absolute one.</summary>
    Logarithmic,

    /// <summary>An absolute error becomes a relative one.</summary>
    Exponential,

    /// <summary>An absolute error stays no larger, as with sin.</summary>
    Additive,

    /// <summary>The result is exact unless the error crosses the end of the reach, where it jumps.</summary>
    Stepped,

    /// <summary>An absolute error passes, and at the end of the reach the result jumps, as with rem.</summary>
    Sawtooth,
}
