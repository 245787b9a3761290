using System.Globalization;
using System.Text.RegularExpressions;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>What a mark in the code of a <see cref="Prelude"/> stands for.</summary>
public enum Mark
{
    /// <summary>The index of a slot.</summary>
    Slot,

    /// <summary>Whether any element meets one of the reach conditions.</summary>
    Reach,

    /// <summary>An option, by its position among the parameters.</summary>
    Option,

    /// <summary>What ends the name of a local, so that one prelude can stand inside another.</summary>
    Local,

    /// <summary>What ends the name of an accessor, so that each formula has its own.</summary>
    Unique,

    /// <summary>The formula's private class.</summary>
    Kernel,
}

/// <summary>A member that lets a prelude read what is private to another type.</summary>
/// <param name="Hosts">
/// The headers of the namespace and types around it, or none for the formula's private class.
/// </param>
/// <param name="Code">Its declaration.</param>
public sealed record Accessor(EquatableArray<string> Hosts, string Code);

/// <summary>
/// The part of a formula that does not depend on its inputs, as C#. It runs once for each call, and fills the slots
/// that the graph has as further parameters.
/// </summary>
/// <param name="Lines">The statements, which hold marks.</param>
/// <param name="Slots">The name of each slot, and its value if the build-time checks may assume one.</param>
/// <param name="Accessors">The members that it needs.</param>
/// <param name="IsPrivate">Whether it compiles only within its own type.</param>
public sealed record Prelude(
    EquatableArray<string> Lines,
    EquatableArray<(string Name, double? Known)> Slots,
    EquatableArray<Accessor> Accessors,
    bool IsPrivate
)
{
    /// <summary>The variable that holds the slots.</summary>
    public const string State = "state_";

    /// <summary>A character that users' code in a prelude never holds.</summary>
    public const char Escape = '\u0001';

    private static readonly Regex _marks = new(Escape + "([0-9]):([0-9]+);");

    public static string Write(Mark mark, int number = 0) =>
        $"{Escape}{Numbers.Whole((int)mark)}:{Numbers.Whole(number)};";

    /// <summary>Replaces marks. Where the rule gives null, the mark stays.</summary>
    public static string Fill(string code, Func<Mark, int, string?> rule) =>
        _marks.Replace(code, match => rule((Mark)Number(match.Groups[1]), Number(match.Groups[2])) ?? match.Value);

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);
}
