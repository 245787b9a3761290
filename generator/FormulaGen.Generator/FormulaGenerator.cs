using System.Collections.Immutable;
using FormulaGen.Compiler;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Members;
using FormulaGen.Generator.Planning;
using FormulaGen.Generator.Watching;
using FormulaGen.Roslyn.Reading;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Generator;

/// <summary>
/// Finds declarations and calls the compiler. Planning resolves names against the whole compilation, so it runs
/// after every edit that a formula may depend on. Each unit that it yields is compiled only when it has changed.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class FormulaGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var files = context
            .AdditionalTextsProvider.Where(FileReader.IsFormulaFile)
            .Select((text, cancellation) => (FileReader.Read(text, cancellation), text))
            .WithTrackingName("Files")
            .Collect();
        var plan = context
            .CompilationProvider.Combine(files)
            .Select((input, _) => new Snapshot(input.Left, input.Right))
            .Select(
                (project, cancellation) =>
                    Planner.Plan(
                        Marks.Read(project.Compilation, cancellation),
                        project.Files,
                        project.Compilation,
                        cancellation
                    )
            )
            .WithTrackingName("Plan");

        var compiled = plan.SelectMany((all, _) => all.Formulas)
            .Select(FormulaCompiler.Compile)
            .WithTrackingName("Formulas");
        var types = plan.SelectMany((all, _) => all.Types)
            .Select((type, _) => TypeWriter.Write(type))
            .WithTrackingName("Types");
        context.RegisterSourceOutput(
            compiled.Select((unit, _) => unit.File).Where(file => file is not null),
            (output, file) => output.AddSource(file!.HintName, file.Code)
        );
        context.RegisterSourceOutput(types, (output, file) => output.AddSource(file.HintName, file.Code));

        // Only an error needs a position in a file, so only errors are looked at again when text moves.
        var errors = compiled
            .Where(unit => unit.Problem is not null)
            .Combine(plan)
            .Select(
                (pair, cancellation) => pair.Right.Diagnose(pair.Left.Declaration, pair.Left.Problem!, cancellation)
            );
        context.RegisterSourceOutput(errors, (output, diagnostic) => output.ReportDiagnostic(diagnostic));
        context.RegisterSourceOutput(plan.SelectMany((all, _) => all.Errors), (output, diagnostic) =>
            output.ReportDiagnostic(diagnostic)
        );
    }
}
