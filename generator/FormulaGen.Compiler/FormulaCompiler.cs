using FormulaGen.Compiler.Binding;
using FormulaGen.Compiler.Emit;
using FormulaGen.Compiler.Emit.Members;

namespace FormulaGen.Compiler;

/// <summary>The output of one declaration.</summary>
public sealed record CompiledUnit(Declaration Declaration, SourceFile? File, Problem? Problem);

/// <summary>The way into the compiler: one declaration to one file and at most one error. It throws only to cancel.</summary>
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
                $"FormulaGen failed on '{declaration.Name}', which is a fault in FormulaGen. Please report it with the formula. {error.GetType().Name}: {Prose.OneLine(error.Message)}";
            problem = new Problem(ErrorCode.Internal, message, declaration.NameSpot);
        }

        return new CompiledUnit(declaration, Write(unit, null, cancellation), problem);
    }

    private static SourceFile? Write(FormulaUnit unit, BoundFormula? bound, CancellationToken cancellation)
    {
        var declaration = unit.Formula.Declaration;
        var code = declaration.Kind switch
        {
            DeclarationKind.FileConstant => null,
            DeclarationKind.RangeOnly => bound is null || declaration.Accessibility is "private" or ""
                ? null
                : SourceFile
                    .Begin()
                    .Line(
                        $"[assembly: global::FormulaGen.Runtime.CompiledRange({CSharp.Quote(declaration.MethodId)}, {CSharp.Quote(DefinitionFormat.Write(bound.Definition!))})]"
                    )
                    .Finish(),
            _ => declaration.HasMembers || declaration.PartialSignature is not null
                ? FormulaWriter.Write(declaration, bound, unit.Taken, cancellation)
                : null,
        };
        return code is null
            ? null
            : new SourceFile(SourceFile.Hint($"{declaration.Type.Name}.{declaration.Name}", declaration.Identity), code);
    }
}
