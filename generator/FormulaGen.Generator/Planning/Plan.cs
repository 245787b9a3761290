using FormulaGen.Compiler;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Members;
using FormulaGen.Generator.Reporting;
using FormulaGen.Roslyn.Locating;

namespace FormulaGen.Generator.Planning;

/// <summary>What one run has to generate, and the errors that no single declaration could show.</summary>
internal sealed class Plan(Locator locator)
{
    private readonly Dictionary<string, Declared> _declared = [];

    public List<FormulaUnit> Formulas { get; } = [];

    public List<TypeUnit> Types { get; } = [];

    public List<Diagnostic> Errors { get; } = [];

    public void Add(Declared declared, FormulaUnit unit)
    {
        _declared[declared.Declaration.Identity] = declared;
        Formulas.Add(unit);
    }

    public void Report(Declared declared, Problem problem, CancellationToken cancellation) =>
        Errors.Add(ErrorRules.Create(problem, locator.Find(declared, problem.Spot, cancellation)));

    public void Report(FormulaFile file, Problem problem, CancellationToken cancellation) =>
        Errors.Add(ErrorRules.Create(problem, locator.InFile(file.Path, problem.Spot.Extent, cancellation)));

    public Diagnostic Diagnose(Declaration declaration, Problem problem, CancellationToken cancellation) =>
        ErrorRules.Create(
            problem,
            locator.Find(
                _declared[
                    problem.Spot.Owner is { } owner && _declared.ContainsKey(owner) ? owner : declaration.Identity
                ],
                problem.Spot,
                cancellation
            ),
            problem.Fix is var (spot, _) ? locator.Find(_declared[declaration.Identity], spot, cancellation) : null
        );
}
