using System.Collections.Concurrent;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>A method with a range, or a member of a formula.</summary>
/// <param name="Definition">The range, and the formula if it is one.</param>
/// <param name="Member">Which member of the formula it is. An ordinary method counts as a value member.</param>
internal sealed record RangedMethod(Definition Definition, GeneratedMember Member)
{
    /// <summary>Whether calls of it are range-checked.</summary>
    public bool IsChecked => Definition.Conditions.Count > 0 && !Member.IsTest;

    /// <summary>Whether it is the method that the user declared.</summary>
    public bool IsDeclared => Member == GeneratedMember.Value;
}

/// <summary>Finds the definition behind a method symbol, in this assembly or another.</summary>
internal sealed class RangedMethods(ProjectFormulas project)
{
    private readonly ConcurrentDictionary<IMethodSymbol, RangedMethod?> _methods = new(SymbolEqualityComparer.Default);

    public ProjectFormulas Project => project;

    public RangedMethod? Find(IMethodSymbol method, CancellationToken cancellation) =>
        _methods.GetOrAdd((method.ReducedFrom ?? method).OriginalDefinition, key =>
            AsFormula(key) ?? AsOrdinary(key, cancellation)
        );

    private static RangedMethod? AsFormula(IMethodSymbol method) =>
        GeneratedMember
            .All.Select(member =>
                StoredFormulas.Of(method, member)?.Definition is { } definition
                    ? new RangedMethod(definition.ForChecks(assumes: false), member)
                    : null
            )
            .FirstOrDefault(found => found is not null);

    private RangedMethod? AsOrdinary(IMethodSymbol method, CancellationToken cancellation)
    {
        if (!Attributes.Has(method, ClauseKind.Valid))
        {
            return method.OverriddenMethod is { } overridden ? Find(overridden, cancellation) : null;
        }

        if (MethodReader.Read(method, project.Compilation, cancellation) is { } declared)
        {
            return project.Linker(cancellation).Link(declared, cancellation).Define(cancellation) is { } own
                ? new RangedMethod(own.ForChecks(assumes: false), GeneratedMember.Value)
                : null;
        }

        var id = method.GetDocumentationCommentId();
        var attribute = method
            .ContainingAssembly.GetAttributes()
            .FirstOrDefault(data =>
                Attributes.IsRuntime(data, "CompiledRangeAttribute") && Attributes.Text(data) == id
            );
        return
            attribute is not null
            && Attributes.Text(attribute, 1) is { } stored
            && StoredFormulas.Read(stored).Definition is { } definition
            && definition.Parameters.Count == Extensions.Parameters(method).Count
            ? new RangedMethod(definition, GeneratedMember.Value)
            : null;
    }
}
