using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

// Names and calls. The C# compiler has not yet seen the .formula files, so the linker has the last word on them.
internal sealed partial class BodyTranslator
{
    private readonly Dictionary<string, Extent> _outerNames = [];

    // A name that C# cannot resolve may be a const of a .formula file.
    private Value Named(ExpressionSyntax name) =>
        model.GetSymbolInfo(name, cancellation).Symbol is null
        && TypeReader.Dotted(name) is var dotted
        && !dotted.Contains('?')
            ? new Value(new NameExpr(ExtentOf(name), dotted), Kind.Double)
            : throw Unsupported(
                name,
                $"'{Prose.Brief(name.ToString())}' is not a constant, so a formula cannot use it. "
                    + "Make it a const, or pass it as a parameter."
            );

    // Notes a simple name whose meaning has been built in, and that a member of a .formula file would take over.
    private Value Noted(ExpressionSyntax syntax, Value value)
    {
        if (syntax is IdentifierNameSyntax { Identifier.ValueText: var name } && !_outerNames.ContainsKey(name))
        {
            _outerNames[name] = ExtentOf(syntax);
        }

        return value;
    }

    private Value Invoke(InvocationExpressionSyntax call)
    {
        var info = model.GetSymbolInfo(call, cancellation);
        var target = (info.Symbol ?? info.CandidateSymbols.FirstOrDefault()) as IMethodSymbol;
        var (written, dotted) = (call.ArgumentList.Arguments, TypeReader.Dotted(call.Expression));
        var byValue = written.All(argument => argument.RefKindKeyword.RawKind == 0);
        if (byValue && MathMethods.IsMath(target))
        {
            return Noted(call.Expression, InvokeMath(call, target!));
        }

        if (!byValue || dotted.Contains('?') || (info.Symbol is not null && !SignatureRules.IsOfDoubles(target)))
        {
            throw Unsupported(
                call,
                $"'{Prose.Brief(call.Expression.ToString())}' is neither a Math function nor a static method of "
                    + "doubles. "
                    + "Make it one, or pass its result as a parameter."
            );
        }

        var name = info.Symbol is null ? dotted : $"global::{TypeReader.Key(target!.ContainingType)}.{target.Name}";
        EquatableArray<string?> labels = written.Any(argument => argument.NameColon is not null)
            ? [.. written.Select(argument => argument.NameColon?.Name.Identifier.ValueText)]
            : [];
        EquatableArray<Expr> arguments = [.. written.Select(argument => Number(argument.Expression).Expr)];
        var value = new Value(
            new CallExpr(ExtentOf(call), new NameExpr(ExtentOf(call.Expression), name), arguments, labels),
            Kind.Double
        );
        var isOwn =
            info.Symbol is null
            || SymbolEqualityComparer.Default.Equals(
                target!.ContainingType,
                model.GetDeclaredSymbol(method, cancellation)?.ContainingType
            );
        return isOwn ? value : Noted(call.Expression, value);
    }

    private Value InvokeMath(InvocationExpressionSyntax call, IMethodSymbol target)
    {
        var written = call.ArgumentList.Arguments;
        var ordered = written.OrderBy(argument =>
            target
                .Parameters.FirstOrDefault(parameter => parameter.Name == argument.NameColon?.Name.Identifier.ValueText)
                ?.Ordinal
            ?? written.IndexOf(argument)
        );
        var (result, throws) = MathCall.Translate(
            target.Name,
            [.. ordered.Select(argument => Number(argument.Expression))],
            _values,
            ExtentOf(call)
        )
            ?? throw Unsupported(
                call,
                $"This form of {target.ContainingType.Name}.{target.Name} has no derivative or vector form here. "
                    + "Write it with other functions."
            );
        Throw(throws);
        return result;
    }
}
