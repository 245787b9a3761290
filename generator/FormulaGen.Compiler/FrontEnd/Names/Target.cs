using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Names;

/// <summary>A use of a name: as a value, or called with so many arguments.</summary>
public readonly record struct Reference(string Name, int? Arguments, string? Overload = null);

/// <summary>What a reference turned out to mean.</summary>
public abstract record Target
{
    /// <summary>Changes whenever the meaning does.</summary>
    public abstract string Identity { get; }
}

public sealed record ConstantTarget(double Value, string? Unit) : Target
{
    public override string Identity => Numbers.Bits(Value) + Unit;
}

public sealed record TableTarget(Table Table) : Target
{
    // The place of a row counts only if an error may come to stand there.
    public override string Identity =>
        Table.Key + (Table is { Width: <= 2, FirstUnsorted: { } row } ? Table.Rows[row].ToString() : "");
}

public sealed record FormulaTarget(Callee Callee) : Target
{
    public override string Identity => Callee.Fingerprint;
}

/// <summary>A reference that cannot be used.</summary>
/// <param name="Code">The error.</param>
/// <param name="Message">Its message.</param>
/// <param name="YieldsToBuiltin">Whether a built-in of that name is meant instead.</param>
public sealed record FailedTarget(ErrorCode Code, string Message, bool YieldsToBuiltin = false) : Target
{
    /// <summary>Where the error stands, if not on the reference.</summary>
    public Spot? Elsewhere { get; init; }

    public override string Identity => Message + Elsewhere;
}

/// <summary>A formula that can be called, from this compilation or another.</summary>
public abstract class Callee
{
    public abstract string Name { get; }

    /// <summary>The key of its type.</summary>
    public abstract string Type { get; }

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    public abstract IReadOnlyList<Result> Results { get; }

    public virtual bool IsStatic => true;

    public virtual bool IsOverridable => false;

    /// <summary>Changes whenever its meaning does, or that of anything that it calls.</summary>
    public abstract string Fingerprint { get; }

    /// <summary>The length of the longest chain of calls below it.</summary>
    public virtual int Depth => 0;

    /// <summary>The definition, or null if the formula has an error.</summary>
    public abstract Definition? Define(CancellationToken cancellation);

    /// <summary>The error of an ordinary method, which is no error until a formula calls it.</summary>
    public virtual Problem? ProblemForCallers(CancellationToken cancellation) => null;
}

public sealed class CompiledCallee(string type, string stored, Definition definition) : Callee
{
    public override string Name => definition.Name;

    public override string Type => type;

    public override IReadOnlyList<Parameter> Parameters => definition.Parameters;

    public override IReadOnlyList<Result> Results => definition.Results;

    public override string Fingerprint { get; } = Basics.Text.Fingerprint.Of([stored]);

    public override Definition Define(CancellationToken cancellation) => definition;
}
