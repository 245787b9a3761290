using System.Runtime.CompilerServices;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Linking;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Locating;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Lookup;

/// <summary>The formulas of one compilation, read as the generator reads them, and only when asked for.</summary>
internal sealed class ProjectFormulas(Compilation compilation, ImmutableArray<AdditionalText> texts)
{
    private static readonly ConditionalWeakTable<AdditionalText, FormulaFile> _parsed = new();

    private List<(FormulaFile Parsed, FormulaFile Resolved)>? _files;
    private Linker? _linker;

    public Compilation Compilation => compilation;

    public Locator Locator { get; } = new(compilation, texts);

    // The linker outlives the request that made it, so it must not keep that request's token.
    public Linker Linker(CancellationToken cancellation) =>
        LazyInitializer.EnsureInitialized(ref _linker, () =>
            new Linker(
                new SymbolTable(compilation, method =>
                    Attributes.IsFormula(method)
                        ? MethodReader.Read(method, compilation, CancellationToken.None)
                        : MethodReader.ReadHelper(method, compilation, CancellationToken.None)
                ),
                [.. Files(cancellation).Select(file => file.Resolved)]
            )
        )!;

    /// <summary>
    /// Null for another kind of file, and for the second mention of a file that the project lists twice.
    /// </summary>
    public FormulaFile? Listed(AdditionalText text, CancellationToken cancellation) =>
        FileReader.IsFormulaFile(text) && Parse(text, cancellation) is var parsed
            ? Files(cancellation).Find(file => ReferenceEquals(file.Parsed, parsed)).Resolved
            : null;

    public IEnumerable<Definition> FormulasOf(string type, string user)
    {
        var symbols = new SymbolTable(compilation, _ => null);
        return symbols.Visible(type) is { } found ? FormulasOf(found, symbols.InSource(user)) : [];
    }

    /// <summary>The formulas of a type that code in another may call.</summary>
    public IEnumerable<Definition> FormulasOf(INamedTypeSymbol type, INamedTypeSymbol? user) =>
        StoredFormulas.In(type, member =>
            compilation.IsSymbolAccessibleWithin(member, (ISymbol?)user ?? compilation.Assembly)
        );

    /// <summary>Reads a file once, for as long as the compiler keeps its text.</summary>
    public static FormulaFile Parse(AdditionalText text, CancellationToken cancellation) =>
        _parsed.GetValue(text, _ => FileReader.Read(text, cancellation));

    private List<(FormulaFile Parsed, FormulaFile Resolved)> Files(CancellationToken cancellation)
    {
        if (_files is null)
        {
            var types = new OptionTypes(compilation, cancellation);
            _files = FileReader
                .Distinct(texts.Where(FileReader.IsFormulaFile).Select(text => Parse(text, cancellation)))
                .ConvertAll(file => (file, types.Resolve(file)));
        }

        return _files;
    }
}
