using FormulaGen.Compiler;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Members;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Locating;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Generator.Planning;

/// <summary>Links every declaration, and settles which names each type is free to take.</summary>
internal sealed class Planner
{
    private readonly Plan _plan;
    private readonly SymbolTable _symbols;
    private readonly Linker _linker;
    private readonly bool _isOptimized;
    private readonly CancellationToken _cancellation;

    private Planner(
        List<Declared> methods,
        List<FormulaFile> files,
        Locator locator,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var byId = methods
            .Where(method => method.Declaration.MethodId is not null)
            .ToLookup(method => method.Declaration.MethodId);
        var helpers = new Dictionary<IMethodSymbol, Declared?>(SymbolEqualityComparer.Default);
        _symbols = new SymbolTable(compilation, method =>
            Attributes.IsFormula(method) ? byId[method.GetDocumentationCommentId()].FirstOrDefault() : Helper(method)
        );
        _plan = new Plan(locator);
        _linker = new Linker(_symbols, files);
        _cancellation = cancellation;
        _isOptimized = compilation.Options.OptimizationLevel == OptimizationLevel.Release;

        Declared? Helper(IMethodSymbol method) =>
            helpers.TryGetValue(method, out var known)
                ? known
                : helpers[method] = MethodReader.ReadHelper(method, compilation, cancellation);
    }

    public static Plan Plan(
        List<Declared> methods,
        IReadOnlyList<(FormulaFile File, AdditionalText Text)> sources,
        Compilation compilation,
        CancellationToken cancellation
    )
    {
        var types = new OptionTypes(compilation, cancellation);
        var files = FileReader.Distinct(sources.Select(source => source.File)).ConvertAll(types.Resolve);
        var planner = new Planner(
            methods,
            files,
            new Locator(compilation, sources.Select(source => source.Text)),
            compilation,
            cancellation
        );
        var classes = planner.UsableClasses(files);
        var declarations = methods
            .OrderBy(method => method.Path, StringComparer.Ordinal)
            .ThenBy(method => method.Start)
            .Concat(
                files
                    .SelectMany(file => file.Declarations)
                    .Where(declared => classes.Contains(declared.Declaration.Type.Key))
            )
            .ToLookup(declared => declared.Declaration.Type.Key);
        foreach (var type in declarations.Select(group => group.Key).Union(classes.Select(group => group.Key)))
        {
            planner.PlanType([.. declarations[type]], [.. classes[type]]);
        }

        return planner._plan;
    }

    private ILookup<string, FileClass> UsableClasses(List<FormulaFile> files)
    {
        var usable = new List<FileClass>();
        foreach (var file in files)
        {
            file.Problems.ToList().ForEach(problem => _plan.Report(file, problem, _cancellation));
            foreach (var type in file.Classes)
            {
                if (_symbols.InSource(type.Type.Key) is { } existing && !IsPartialClass(existing))
                {
                    var message =
                        $"The project already has a '{type.Type.Name}' that is not a partial class. "
                        + "Make it one, or rename this class.";
                    _plan.Report(
                        file,
                        new Problem(ErrorCode.TypeNotExtensible, message, Spot.InDeclaration(type.NameExtent)),
                        _cancellation
                    );
                }
                else
                {
                    usable.Add(type);
                }
            }
        }

        return usable.ToLookup(type => type.Type.Key);
    }

    private bool IsPartialClass(INamedTypeSymbol type) =>
        type.IsFileLocal
        || type.DeclaringSyntaxReferences.All(part =>
            part.GetSyntax(_cancellation) is ClassDeclarationSyntax syntax
            && syntax.Modifiers.Any(SyntaxKind.PartialKeyword)
        );

    private void PlanType(List<Declared> declarations, List<FileClass> classes)
    {
        var type = declarations.FirstOrDefault()?.Declaration.Type ?? classes[0].Type;
        var symbol = _symbols.InSource(type.Key) is { IsFileLocal: false } found ? found : null;
        var names = new TakenNames(type, symbol, declarations);
        var listed = new List<Declared>();
        var constants = new List<(string, string)>();
        foreach (var declared in declarations)
        {
            _cancellation.ThrowIfCancellationRequested();
            var declaration = declared.Declaration;
            if (!names.TryDeclare(declared, out var duplicate))
            {
                if (duplicate is not null)
                {
                    _plan.Report(declared, duplicate, _cancellation);
                }

                continue;
            }

            var linked = _linker.Link(declared, _cancellation);
            var (clash, taken) = names.Clashes(declaration);
            _plan.Add(
                declared,
                new FormulaUnit(linked, _linker.LinkClaims(declared, _cancellation), clash, taken)
                {
                    IsOptimized = _isOptimized,
                }
            );
            if (declaration.Kind == DeclarationKind.FileConstant)
            {
                var value = linked.Define(_cancellation)?.Value;
                constants.AddRange(
                    value?.Op == Op.Table ? [] : [(declaration.Name, CSharp.Number(value?.Value ?? double.NaN))]
                );
            }
            else if (
                declaration is { HasMembers: true, Kind: not DeclarationKind.RangeOnly }
                && clash is null
                && TypeWriter.CanList(declaration)
                && taken.All(member =>
                    GeneratedMember.All.Any(kind => kind.IsRecent && member.Name == declaration.Name + kind.Suffix)
                )
            )
            {
                listed.Add(declared);
            }
        }

        if (listed.Count > 0 && names.ClashWithList(listed[0].Declaration) is { } problem)
        {
            _plan.Report(listed[0], problem, _cancellation);
            listed.Clear();
        }

        if (listed.Count > 0 || classes.Count > 0)
        {
            var summary = classes.Select(part => part.Summary).FirstOrDefault(text => text is not null)
                ?? (symbol is null ? $"The formulas of {type.Name}." : null);
            _plan.Types.Add(
                new TypeUnit(
                    type,
                    [.. listed.Select(declared => declared.Declaration)],
                    [.. constants],
                    classes.Count == 0 ? null : Keywords(symbol),
                    classes.Count == 0 ? null : summary
                )
            );
        }
    }

    // A C# part that says otherwise decides.
    private string Keywords(INamedTypeSymbol? existing)
    {
        var isInternal = existing?.DeclaringSyntaxReferences.Any(part =>
            ((ClassDeclarationSyntax)part.GetSyntax(_cancellation)).Modifiers.Any(SyntaxKind.InternalKeyword)
        );
        return (isInternal == true ? "" : "public ")
            + (existing is { IsStatic: false } ? "" : "static ")
            + "partial class";
    }
}
