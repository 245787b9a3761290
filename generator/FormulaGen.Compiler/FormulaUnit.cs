using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.Compiler.FrontEnd.Names;

namespace FormulaGen.Compiler;

/// <summary>
/// Everything that one declaration's output depends on. Equal units give equal output, which is what the generator
/// caches on.
/// </summary>
/// <param name="formula">The declaration, linked.</param>
/// <param name="claims">What the names in its claims mean.</param>
/// <param name="clash">An error about a name that the type already has.</param>
/// <param name="taken">The members that cannot be generated, or that give way to the user's.</param>
public sealed class FormulaUnit(
    LinkedFormula formula,
    IReadOnlyDictionary<Reference, Target> claims,
    Problem? clash,
    EquatableArray<Signature> taken
) : IEquatable<FormulaUnit>
{
    // A claim generates no code from the formula that it cites, so only its existence counts.
    private readonly (string, Declaration, string, Problem?, EquatableArray<Signature>) _identity = (
        formula.Fingerprint,
        formula.Declaration,
        string.Join("\n", claims.Values.Select(target => (target as FailedTarget)?.Message)),
        clash,
        taken
    );

    public LinkedFormula Formula { get; } = formula;

    public IReadOnlyDictionary<Reference, Target> Claims { get; } = claims;

    public Problem? Clash { get; } = clash;

    public EquatableArray<Signature> Taken { get; } = taken;

    /// <summary>Whether the JIT will optimise the generated code, as it does not in a Debug build.</summary>
    public bool IsOptimized { get; init; } = true;

    public bool Equals(FormulaUnit? other) =>
        other is not null && _identity.Equals(other._identity) && IsOptimized == other.IsOptimized;

    public override bool Equals(object? obj) => Equals(obj as FormulaUnit);

    public override int GetHashCode() => Formula.Fingerprint.GetHashCode();
}
