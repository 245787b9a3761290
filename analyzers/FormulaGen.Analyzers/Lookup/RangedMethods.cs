using System.Collections.Concurrent;
using FormulaGen.Compiler.Emit.Members;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>A method with a range, or a member of a formula.</summary>
/// <param name="Definition">The range, and the formula if it is one.</param>
/// <param name="Suffix">Which generated member it is, or empty for the method itself.</param>
/// <param name="TakesSpans">Whether it is a span member.</param>
internal sealed record RangedMethod(Definition Definition, string Suffix = "", bool TakesSpans = false)
{
    /// <summary>Whether calls of it are range-checked.</summary>
    public bool IsChecked => Definition.Conditions.Count > 0 && Suffix != MemberNames.IsValid;
}

/// <summary>Finds the definition behind a method symbol, in this assembly or another.</summary>
internal sealed class RangedMethods(ProjectFormulas project)
{
    private readonly ConcurrentDictionary<IMethodSymbol, RangedMethod?> _methods = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<IFieldSymbol, double?> _fields = new(SymbolEqualityComparer.Default);

    public static IReadOnlyList<string> Suffixes { get; } = ["", MemberNames.Gradient, MemberNames.Checked, MemberNames.IsValid];

    public ProjectFormulas Project => project;

    public RangedMethod? Find(IMethodSymbol method, CancellationToken cancellation) =>
        _methods.GetOrAdd((method.ReducedFrom ?? method).OriginalDefinition, key => AsFormula(key) ?? AsOrdinary(key, cancellation));

    public double? InitialValue(IFieldSymbol field, CancellationToken cancellation) =>
        field is { IsStatic: true, IsReadOnly: true }
            ? _fields.GetOrAdd(field, key => Numeric.InitialValue(key, project.Compilation, cancellation))
            : null;

    private static RangedMethod? AsFormula(IMethodSymbol method)
    {
        var inputs = method.Parameters.Count(parameter => parameter.Type.Name == "ReadOnlySpan");
        var outputs = method.Parameters.Count(parameter => parameter.Type.Name == "Span");
        var doubles = method.Parameters.Count(parameter => parameter.Type.SpecialType == SpecialType.System_Double);
        foreach (var suffix in Suffixes.Where(suffix => method.IsStatic && method.Name.EndsWith(suffix, StringComparison.Ordinal)))
        {
            var takesSpans =
                outputs
                == (
                    suffix == "" ? 1
                    : suffix == MemberNames.Gradient ? inputs + 1
                    : -1
                );
            if (
                method.Parameters.Length == (takesSpans ? inputs + outputs : doubles)
                && Attributes.Stored(
                    method.ContainingType,
                    method.Name.Substring(0, method.Name.Length - suffix.Length),
                    takesSpans ? inputs : doubles
                )
                    is { } stored
                && StoredDefinitions.Read(stored) is { } definition
            )
            {
                return new RangedMethod(definition, suffix, takesSpans);
            }
        }

        return null;
    }

    private RangedMethod? AsOrdinary(IMethodSymbol method, CancellationToken cancellation)
    {
        if (!Attributes.Has(method, ClauseKind.Valid))
        {
            return method.OverriddenMethod is { } overridden ? Find(overridden, cancellation) : null;
        }

        if (MethodReader.Read(method, project.Compilation, cancellation) is { } declared)
        {
            return project.Linker(cancellation).Link(declared, cancellation).Define(cancellation) is { } own ? new RangedMethod(own) : null;
        }

        var id = method.GetDocumentationCommentId();
        var attribute = method
            .ContainingAssembly.GetAttributes()
            .FirstOrDefault(data => Attributes.IsRuntime(data, "CompiledRangeAttribute") && Attributes.Text(data) == id);
        return
            attribute is not null
            && Attributes.Text(attribute, 1) is { } stored
            && StoredDefinitions.Read(stored) is { } definition
            && definition.Parameters.Count == method.Parameters.Length
            ? new RangedMethod(definition)
            : null;
    }
}
