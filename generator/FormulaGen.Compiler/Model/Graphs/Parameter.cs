namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>What a parameter of a formula is. Stored definitions hold the numbers, so they never change.</summary>
public enum Role
{
    /// <summary>A double, which has a derivative and a span.</summary>
    Input = 0,

    /// <summary>A bool, which is 1 or 0 in the graph.</summary>
    Truth = 1,
    Whole = 2,
    Enumeration = 3,

    /// <summary>Any other option. The graph cannot mention it.</summary>
    Opaque = 4,

    /// <summary>A table of the running program. The graph has its handle.</summary>
    Curve = 5,
    Grid = 6,
}

/// <param name="Name">The name, without any @.</param>
/// <param name="Default">The default value, if it is a number in the graph.</param>
/// <param name="Summary">The doc comment in a file.</param>
/// <param name="IsNumber">False for a parameter that a formula's text or a range cannot mention.</param>
public sealed record Parameter(string Name, double? Default = null, string? Summary = null, bool IsNumber = true)
{
    public Role Role { get; init; }

    /// <summary>The type, as C#.</summary>
    public string Type { get; init; } = "double";

    /// <summary>An option's default value, as C#.</summary>
    public string? DefaultCode { get; init; }

    public bool IsParams { get; init; }

    /// <summary>Its unit, as declared.</summary>
    public string? Unit { get; init; }

    /// <summary>For a curve or a grid: whether its declaration rules out null.</summary>
    public bool IsRequired { get; init; }

    public bool IsOption => Role != Role.Input;

    public bool IsTable => Role is Role.Curve or Role.Grid;

    /// <summary>Whether it is an option with no number of its own to show or to search over.</summary>
    public bool IsObject => IsTable || Role == Role.Opaque;
}

/// <summary>One of several results.</summary>
/// <param name="Name">The name.</param>
/// <param name="Position">For an out parameter: its position among all of its method's.</param>
public sealed record Result(string Name, int? Position = null);
