using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Binding;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Members;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Derivatives;
using FormulaGen.Compiler.Passes.Literal;
using FormulaGen.Compiler.Passes.Lowering;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Optimization;
using FormulaGen.Compiler.Passes.Scheduling;
using FormulaGen.Compiler.Passes.Solving;
using FormulaGen.Compiler.Passes.SpecialCases;

namespace FormulaGen.Compiler;

/// <summary>The output of one declaration.</summary>
public sealed record CompiledUnit(Declaration Declaration, SourceFile? File, Problem? Problem);

/// <summary>
/// The way into the compiler: one declaration to one file and at most one error. It throws only to cancel.
/// </summary>
public static class FormulaCompiler
{
    public static CompiledUnit Compile(FormulaUnit unit, CancellationToken cancellation)
    {
        var declaration = unit.Formula.Declaration;
        Problem? problem;
        try
        {
            var bound = unit.Formula.Bind(cancellation);
            problem = bound.Problem ?? unit.Clash ?? ClaimBinder.Check(declaration, unit.Claims, cancellation);
            if (bound.Definition is not null && unit.Clash is null)
            {
                return new CompiledUnit(declaration, Write(unit, bound, cancellation), problem);
            }
        }
        catch (FormulaException error)
        {
            problem = new Problem(error.Code, error.Message, declaration.NameSpot);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var message =
                $"FormulaGen failed on '{declaration.Name}', which is a fault in FormulaGen. "
                + "Please report it with the formula. "
                + $"{error.GetType().Name}: {Prose.OneLine(error.Message)}";
            problem = new Problem(ErrorCode.Internal, message, declaration.NameSpot);
        }

        return new CompiledUnit(declaration, Write(unit, null, cancellation), problem);
    }

    /// <summary>The pipeline, from a formula whose names are bound to the text of its members.</summary>
    private static string Generate(FormulaUnit unit, Definition definition, Graph names, CancellationToken cancellation)
    {
        var numbered = NumberedFormula.Of(definition, names, cancellation);
        var fast = FastCode(numbered, unit.Formula.Declaration.Members, cancellation);
        var tapes = Tapes.Of(numbered, result => !fast.Formula.Results[result].Sure.Is(1), cancellation);
        var range = RangeTests.Of(numbered, cancellation);

        return FormulaWriter.Write(
            unit.Formula.Declaration,
            new CompiledFormula(definition, numbered, fast, tapes, range, unit.IsOptimized),
            unit.Taken
        );
    }

    private static ScheduledFormula FastCode(
        NumberedFormula numbered,
        MemberSet members,
        CancellationToken cancellation
    )
    {
        bool[] orders = [true, members.HasFlag(MemberSet.Gradient), members.HasFlag(MemberSet.Hessian)];
        var optimized = Optimizer.Optimize(numbered, cancellation);
        var order = Array.LastIndexOf(orders, true);
        var solves = new SolveLowering(SolveSamples.Of(numbered, optimized.Values, cancellation), cancellation);
        var lowered = LoweredFormula.Of(DifferentiatedFormula.Of(optimized, order), solves);
        var cases = SpecialCaseFinder.Find(numbered, optimized.Region, withDerivatives: order > 0, cancellation);
        var special = cases is null ? null : SpecialCaseCode.Of(cases, numbered.Values.Count, cancellation);
        return new SpanPrograms(lowered, special, MissingInputs.Of(numbered, optimized)).Schedule(
            orders.Select(wanted => wanted && members.HasFlag(MemberSet.Spans))
        );
    }

    // Without a bound formula there has been an error.
    private static SourceFile? Write(FormulaUnit unit, BoundFormula? bound, CancellationToken cancellation)
    {
        var declaration = unit.Formula.Declaration;
        var code = declaration.Kind switch
        {
            DeclarationKind.FileConstant => null,
            DeclarationKind.RangeOnly => bound is null ? null : RangeWriter.Write(declaration, bound.Definition!),
            _ when bound is not null => Generate(unit, bound.Definition!, bound.Graph, cancellation),
            _ => declaration.HasMembers || declaration.PartialSignature is not null
                ? FormulaWriter.Write(declaration, null, unit.Taken)
                : null,
        };
        return code is null
            ? null
            : new SourceFile(
                SourceFile.Hint($"{declaration.Type.Name}.{declaration.Name}", declaration.Identity),
                code
            );
    }
}
