using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>
/// The operators of LINQ that sum up a sequence which depends on the inputs. Each query becomes a loop.
/// </summary>
internal sealed class Queries(Translator t)
{
    public static bool IsOperator(IMethodSymbol method) =>
        method.ContainingType.Name == nameof(Enumerable) && Libraries.IsSystem(method.ContainingType);

    /// <summary>Null if the call is no such operator, or if the prelude can make it.</summary>
    public Value? Invoke(CallSite site)
    {
        if (!IsOperator(site.Method))
        {
            return null;
        }

        Value[] x = [.. site.Arguments.Select(argument => argument.Value)];
        var name = site.Method.Name;
        var isInGraph = !t.Calls.IsFixed(site) || x is [{ Kind: Kind.Array or Kind.Query }, ..];
        var type = site.Method.ReturnType;
        return (name, x) switch
        {
            ("Sum" or "Average", [var source, ..]) when isInGraph && Value.KindOf(type) is Kind.Double or Kind.Int32 =>
                Total(
                    x is [_, var term] ? Query("Select", [source, term]) : source,
                    name == "Average",
                    type,
                    site.Call
                ),
            _ when !isInGraph => null,
            ("Select" or "Where", [_, _]) => Query(name, x),
            ("Zip", [_, var second, { Kind: Kind.Function }])
                when Elements.CountOf(second.Original ?? second) is not null => Query(name, x),
            ("Aggregate", [var source, var seed, var step]) => Fold(source, seed, site.Call, (total, item) =>
                t.Calls.Apply(step, [total, item], site.Call)
            ),
            _ => null,
        };
    }

    public void ForEach(Value query, SyntaxNode syntax, Action<Value, ITypeSymbol?> pass)
    {
        var function = query.Items[query.Items.Count - 1];
        var type = t.Stack.Actual((function.Type as INamedTypeSymbol)?.DelegateInvokeMethod?.ReturnType);
        var position = new object();
        t.Paths.Variables[position] = Value.Integer(0);
        t.Elements.ForEach(
            query.Items[0],
            query.Operator == "Zip" ? syntax : function.Function?.Syntax ?? syntax,
            null,
            (item, itemType) =>
            {
                var index = t.Paths.Variables[position];
                t.Paths.Variables[position] = t.Values.Keep(
                    t.Operators.Binary(syntax, "+", index, Value.Integer(1)),
                    "index"
                );
                if (query.Operator == "Zip")
                {
                    Zip(query.Items[1], index, syntax, other =>
                        pass(t.Calls.Apply(function, [item, other], syntax), type)
                    );
                    return;
                }

                var result = t.Values.Keep(t.Calls.Apply(function, [item, index], syntax));
                if (query.Operator == "Select")
                {
                    pass(result, type);
                }
                else
                {
                    t.Paths.Branch(result, () => pass(item, itemType), () => { });
                }
            }
        );
    }

    private static Value Query(string name, Value[] operands) => new(Kind.Query) { Operator = name, Items = operands };

    private void Zip(Value list, Value index, SyntaxNode syntax, Action<Value> pass)
    {
        list = t.Values.Keep(list.Original ?? list);

        t.Paths.Branch(
            t.Values.Keep(t.Values.Compare(TokenKind.Less, index, t.Elements.Length(list, syntax))),
            () => pass(t.Elements.At(list, index, Arrays.ElementOf(list.Type), syntax)),
            () => t.Paths.JumpTo(t.Stack.Frame.Break!)
        );
    }

    private Value Total(Value source, bool isAverage, ITypeSymbol type, SyntaxNode syntax)
    {
        var count = new object();
        t.Paths.Variables[count] = Value.Number(0);
        var sum = Fold(source, t.Conversions.Default(type, syntax), syntax, (total, item) =>
        {
            t.Paths.Variables[count] = isAverage
                ? t.Values.Keep(t.Operators.Binary(syntax, "+", t.Paths.Variables[count], Value.Number(1)), "count")
                : Value.Number(0);
            return total.IsInteger && item.IsInteger
                ? t.Integers.Arithmetic(t.Stack.ExtentOf(syntax), "+", total, item, isChecked: true)
                : t.Operators.Binary(syntax, "+", total, t.Stack.Usable(item, syntax));
        });
        if (!isAverage)
        {
            return sum;
        }

        t.Paths.Throw(t.Values.Compare(TokenKind.EqualTo, t.Paths.Variables[count], Value.Number(0)));
        return t.Operators.Binary(syntax, "/", sum, t.Paths.Variables[count]);
    }

    private Value Fold(Value source, Value seed, SyntaxNode syntax, Func<Value, Value, Value> step)
    {
        var total = new object();
        t.Paths.Variables[total] = seed;
        var before = new Dictionary<object, Value>(t.Paths.Variables);
        t.Elements.ForEach(source, syntax, null, (item, _) =>
        {
            var next = t.Values.Keep(step(t.Paths.Variables[total], item), "total");
            t.Paths.Variables[total] = next;
        });
        t.Paths.Variables = t.Paths.IsReachable ? t.Paths.Variables : before;
        return t.Paths.Variables[total];
    }
}
