using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Derivatives;

// The derivatives of a loop's carried values are further carried values, and so is whether any pass has met a tie.
internal sealed partial class Differentiator
{
    private Trace Repeated(LoopBody body, Node loop, Trace[] operands, IEnumerable<int> usedParts, int count)
    {
        StackGuard.Check();
        var carriedCount = body.Next.Count;
        Trace[] parameters =
        [
            .. body.Names.Take(carriedCount).Select(Fixed),
            .. operands.Skip(1 + carriedCount).Select(capture => new Trace(capture.Value, capture.Tangents)),
            .. body.Row.Select(Fixed),
        ];
        var needed = body.Behind(body.Exit is { } exit ? usedParts.Append(exit) : usedParts);
        Node[] roots = [.. needed.Select(k => body.Next[k])];

        // A carried value may start as a constant, and depend on a variable only after some passes.
        Seed(k => operands[1 + k]);
        var traces = Trace(roots, input => parameters[input.Index], count);
        while (Seed(k => traces[body.Next[k]]))
        {
            traces = Trace(roots, input => parameters[input.Index], count);
        }

        var next = Values(body.Next, traces, input => parameters[input.Index].Value);
        var carried = next.Select((node, k) => new Carried(parameters[k].Value, operands[1 + k].Value, node)).ToList();
        carried.AddRange(needed.SelectMany(Derivatives));

        Node[] numbers = [.. body.Behind(usedParts, node => node.IsCondition).Select(k => body.Next[k])];
        var kinks = new Kinks(graph, roots, traces) { Numbers = numbers };
        Node[] apart = [.. Enumerable.Range(0, count).Select(v => guarded ? kinks.AllApart(v) : graph.Truth(true))];
        var ties = apart.Where(test => !test.Is(1)).Distinct().ToDictionary(test => test, _ => graph.Unknown("hasTie"));
        carried.AddRange(
            ties.Select(tie => new Carried(
                tie.Value,
                graph.Constant(0),
                graph.Select(tie.Key, tie.Value, graph.Constant(1))
            ))
        );

        var row = parameters.Skip(carriedCount + body.Captures).Select(number => number.Value);
        var extended =
            carried.Count == carriedCount ? loop : LoopBody.Close(graph, loop[0], carried, [.. row], body.Exit);
        return new Trace(extended, new Tangent[count])
        {
            Parts =
            [
                .. parameters
                    .Take(carriedCount)
                    .Select(each =>
                        Array.ConvertAll(each.Tangents, seed =>
                            seed.Node is null ? seed : seed with { Node = Last(seed.Node) }
                        )
                    ),
            ],
            PassesAreApart =
                ties.Count == 0
                    ? null
                    : Array.ConvertAll(apart, test => test.Is(1) ? test : graph.Equal(Last(ties[test]), 0)),
        };

        Trace Fixed(string name) => new(graph.Unknown(name), new Tangent[count]);

        Node Last(Node variable) => graph.Part(extended, carried.FindIndex(each => each.Variable == variable));

        // Gives each carried value a derivative wherever another trace has one. True if that has changed anything.
        bool Seed(Func<int, Trace> other)
        {
            var hasChanged = false;
            foreach (var k in needed)
            {
                var seeds = parameters[k].Tangents;
                var found = other(k).Tangents;
                for (var v = 0; v < count; v++)
                {
                    if (found[v].Node is not null && (seeds[v].Node is null || (found[v].Shrinks && !seeds[v].Shrinks)))
                    {
                        seeds[v] = new Tangent(
                            seeds[v].Node ?? graph.Unknown("d_" + body.Names[k]),
                            Shrinks: found[v].Shrinks
                        );
                        hasChanged = true;
                    }
                }
            }

            return hasChanged;
        }

        IEnumerable<Carried> Derivatives(int k) =>
            Enumerable
                .Range(0, count)
                .Where(v => parameters[k].Tangents[v].Node is not null)
                .Select(v => new Carried(
                    parameters[k].Tangents[v].Node!,
                    operands[1 + k].Tangents[v].OrZero(graph),
                    traces[body.Next[k]].Tangents[v].OrZero(graph)
                ));
    }
}
