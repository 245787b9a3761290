using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Calls of what the linker has as a graph: formulas, and methods of doubles that read nothing.</summary>
internal sealed class Links(Translator t, Func<IMethodSymbol, bool> isPure)
{
    public bool CanLink(IMethodSymbol method) =>
        t.Sources.Of(method) is not null
            ? isPure(method)
            : (Attributes.IsFormula(method) && method.DeclaringSyntaxReferences.Length > 0)
                || StoredFormulas.Of(method) is not null;

    /// <summary>A call that C# cannot bind yet, which may be one of a .formula file.</summary>
    public Value Unresolved(InvocationExpressionSyntax call)
    {
        var written = call.ArgumentList.Arguments;
        EquatableArray<string?> labels = written.Any(argument => argument.NameColon is not null)
            ? [.. written.Select(argument => argument.NameColon?.Name.Identifier.ValueText)]
            : [];
        var name = new NameExpr(t.Stack.ExtentOf(call.Expression), t.Members.Linked(call.Expression));
        EquatableArray<Expr> arguments = [.. written.Select(argument => t.Values.ExprOf(Scalar(argument)))];
        return t.Values.Keep(Value.Varying(new CallExpr(t.Stack.ExtentOf(call), name, arguments, labels)));

        Value Scalar(ArgumentSyntax argument)
        {
            var type = t.Stack.TypeOf(argument.Expression);
            if (Signatures.TableRoleOf(type) is not null)
            {
                return t.Lookups.HandleOf(t.Expressions.Evaluate(argument.Expression), type!, argument);
            }

            var real =
                Value.KindOf(type) == Kind.Object && type is not null
                    ? t.Sources.Compilation.GetSpecialType(SpecialType.System_Double)
                    : type;
            var isNumber = real is null || t.Sources.Compilation.ClassifyCommonConversion(type!, real).IsImplicit;
            return
                argument.RefKindKeyword.RawKind == 0
                && isNumber
                && t.Expressions.Evaluate(argument.Expression, real) is { IsScalar: true } value
                ? value
                : throw t.Stack.Unsupported(call);
        }
    }

    /// <summary>A call on constants and options, which the prelude can make too.</summary>
    public Value LinkFixed(CallSite site)
    {
        var linked = Link(site);
        var arguments = $"({CSharp.List(site.Arguments.Select(argument => argument.Value.Code!))})";
        return SignatureRules.IsOfDoubles(site.Method) && t.Access.Reference(site.Method, null, arguments) is { } code
            ? linked with
            {
                Code = code,
            }
            : linked;
    }

    public Value Link(CallSite site)
    {
        var method = site.Method;
        if (
            site.Use.Receiver?.Read() is { Code: not "this" }
            && StoredFormulas.Of(method)?.Definition is not { Values.Count: > 0 }
        )
        {
            throw t.Stack.Unsupported(
                site.Call,
                $"'{method.Name}' reads another object, which a formula can do only through a C# body in this "
                    + "project. Give it one, or pass its result as a parameter."
            );
        }

        t.State.ReadLate(Footprints.OfText(method, t.Sources), site.Call);

        // Every argument is passed, and the overload is named, so that the linker takes the one that C# has taken.
        EquatableArray<Expr> arguments =
        [
            .. site
                .Arguments.Where(argument => !argument.IsWritten)
                .Select(argument =>
                    t.Stack.Usable(argument.Value, argument.Syntax ?? site.Call) is { IsScalar: true } value
                        ? t.Values.ExprOf(value)
                    : Signatures.TableRoleOf(argument.Parameter.Type) is not null
                        ? t.Values.ExprOf(t.Lookups.HandleOf(argument.Value, argument.Parameter.Type, site.Call))
                    : argument.Value.Expr ?? new NumberExpr(t.Stack.ExtentOf(argument.Syntax ?? site.Call), 0)
                ),
        ];
        var name = new NameExpr(
            t.Stack.ExtentOf(
                site.Use.Name.SyntaxTree == site.Call.SyntaxTree && site.Call.Contains(site.Use.Name)
                    ? site.Use.Name
                    : site.Call
            ),
            $"global::{TypeReader.Key(method.ContainingType)}.{method.Name}"
        );
        var call = t.Values.Keep(
            Value.Varying(
                new CallExpr(
                    t.Stack.ExtentOf(site.Call),
                    name,
                    arguments,
                    [],
                    Signatures.Of(method.OriginalDefinition).Types
                )
            )
        );
        var results = Signatures.Results(method);
        if (results.Count == 0)
        {
            return call;
        }

        var items = results.Count == 1 ? [call] : t.Conversions.ItemsOf(call, results.Count, site.Call);
        var returned = results.Count(result => result.Position is null);
        var next = returned;
        foreach (var argument in site.Arguments.Where(argument => argument.IsWritten))
        {
            t.Places.Store(argument.Place!, items[next++], null, argument.Syntax!);
        }

        return returned switch
        {
            0 => Value.Unassigned,
            1 => items[0],
            _ => new Value(Kind.Tuple) { Items = [.. items.Take(returned)] },
        };
    }
}
