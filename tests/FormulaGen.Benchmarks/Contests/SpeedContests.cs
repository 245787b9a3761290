using FormulaGen.Benchmarks.Peers;
using FormulaGen.PipeFlow;

namespace FormulaGen.Benchmarks.Contests;

internal static class SpeedContests
{
    /// <summary>Formulas from other fields against plain C and C#, and the cost of derivatives.</summary>
    public static IEnumerable<Contest> Peers()
    {
        var pipe = Inputs.Turbulent();
        var (haaland, colebrook) = (
            Span(pipe, "Haaland", Friction.Haaland),
            Span(pipe, "Colebrook", Friction.Colebrook)
        );
        var (first, second) = (Columns.Of(Inputs.Count), Columns.Of(Inputs.Count));
        return
        [
            new(haaland, pipe.Loop<TypedHaaland>("Haaland in C#"), 5),
            new(haaland, pipe.For("TensorPrimitives", (re, eD, f) => HandWritten.TensorHaaland(re, eD, f, first.Span))),
            new(haaland, pipe.Loop<NCalcHaaland>("NCalc")),
            new(colebrook, pipe.Loop<NewtonColebrook>("Newton in C#"), 10),
            new(Span(pipe, "Colebrook, solved for f", Subjects.PrintedColebrook), colebrook),
            AgainstC("Gnielinski", Subjects.Gnielinski, "gnielinski", Inputs.Spread((3000, 5e6), (0.5, 2000))),
            AgainstC("Churchill-Chu", Subjects.ChurchillChu, "churchill_chu", Inputs.Spread((0.1, 1e12), (0.01, 1000))),
            AgainstC("Weibull", Subjects.Weibull, "weibull", Inputs.Spread((0.1, 25), (1.2, 3))),
            AgainstC(
                "vapour pressure",
                Subjects.VapourPressure,
                "vapour_pressure",
                Inputs.Spread((274, 647), (0.1, 1))
            ),
            AgainstC("Steinhart-Hart", Subjects.SteinhartHart, "steinhart_hart", Inputs.Spread((300, 3e5), (5e3, 2e4))),
            AgainstNewton<NewtonKepler>("Kepler", Subjects.Kepler, Inputs.Spread((0, 2 * Math.PI), (0, 0.9))),
            AgainstNewton<NewtonRedlichKwong>(
                "Redlich-Kwong",
                Subjects.RedlichKwong,
                Inputs.Spread((320, 800), (1e5, 1e7))
            ),
            AgainstNewton<NewtonSolarCell>("solar cell", Subjects.SolarCell, Inputs.Spread((0, 0.62), (2, 9))),
            new(
                pipe.For("span Haaland gradient", (re, eD, f) =>
                    Friction.HaalandGradient(re, eD, f, first.Span, second.Span)
                ),
                haaland,
                1 / 1.6
            ),
            new(
                pipe.For("span Colebrook gradient", (re, eD, f) =>
                    Friction.ColebrookGradient(re, eD, f, first.Span, second.Span)
                ),
                colebrook,
                1 / 1.6
            ),
        ];
    }

    /// <summary>Systems of equations, and a long sum over a table.</summary>
    public static IEnumerable<Contest> Systems() =>
        [
            AgainstNewton<NewtonCrossing>("crossing", Subjects.Crossing, Inputs.Spread((2, 5), (0.1, 1.5))) with
            {
                Target = 3,
            },
            AgainstNewton<NewtonReactor>("reactor", Subjects.Reactor, Inputs.Spread((0.02, 0.3), (0.5, 4))) with
            {
                Target = 3,
            },
            AgainstNewton<NewtonThreePipes>("three pipes", Subjects.ThreePipes, Inputs.Spread((0.01, 2), (0.3, 4))) with
            {
                Target = 3,
            },
            AgainstC("water density", Water.Density, "water_density", Inputs.Spread((274, 450), (1e6, 1e8))) with
            {
                Target = 1,
            },
        ];

    /// <summary>Span members with options and state, against a loop over the body.</summary>
    public static IEnumerable<Contest> State()
    {
        var (duct, inputs) = (
            new Duct(1e-4, 1e-6, [1.1, 0.3, 0.01, 2e-4, 1e-5, 3e-7]),
            Inputs.Spread((0.1, 5), (0.05, 1))
        );
        yield return new(
            inputs.For("span with an option and fields", (v, d, losses) => duct.Loss(v, d, true, losses)),
            inputs.For("its body", (v, d, losses) =>
            {
                for (var i = 0; i < v.Length; i++)
                {
                    losses[i] = duct.Loss(v[i], d[i], true);
                }
            }),
            3
        );
        yield return new(
            inputs.For("span with a loop over an array", duct.Fitted),
            inputs.For("its body, with the loop", (v, d, losses) =>
            {
                for (var i = 0; i < v.Length; i++)
                {
                    losses[i] = duct.Fitted(v[i], d[i]);
                }
            }),
            3
        );
    }

    /// <summary>Short spans against scalar calls, and long spans against those that fit the cache.</summary>
    public static IEnumerable<Contest> Lengths()
    {
        var pipe = Inputs.Turbulent();
        (string, SpanMember, Contender)[] formulas =
        [
            ("Haaland", Friction.Haaland, pipe.Loop<OurHaaland>("scalar Haaland")),
            ("Colebrook", Friction.Colebrook, pipe.Loop<OurColebrook>("scalar Colebrook")),
        ];
        foreach (var (name, member, scalar) in formulas)
        {
            foreach (var length in new[] { 1, 2, 4, 5, 7, 8, 16 })
            {
                yield return new(pipe.For($"{name}, spans of {length}", (x, y, results) =>
                    {
                        for (var start = 0; start < x.Length; start += length)
                        {
                            var count = Math.Min(length, x.Length - start);
                            member(x.Slice(start, count), y.Slice(start, count), results.Slice(start, count));
                        }
                    }), scalar, Tolerance: 0);
            }

            yield return new(
                Span(Inputs.Turbulent(10_000_000), name + " of 10 million", member),
                Span(pipe, name, member),
                Tolerance: null
            );
        }
    }

    /// <summary>Every scalar member of the catalogue, through a delegate on both sides.</summary>
    public static IEnumerable<Contest> Catalogue() =>
        Friction
            .AllFormulas.Concat(Pipe.AllFormulas)
            .Concat(Coil.AllFormulas)
            .Select(formula =>
            {
                var random = new Random(1);
                var rows = Enumerable
                    .Range(0, int.MaxValue)
                    .Select(_ => formula.Parameters.Select(name => Inputs.Draw(random, RangeOf(name))).ToArray())
                    .Where(row => formula.IsValid(row))
                    .Take(Inputs.Count)
                    .ToArray();
                var (generated, typed) = CataloguePairs.ByName[formula.Name];
                return new Contest(
                    Over("scalar " + formula.Name, generated),
                    Over(formula.Name + " in C#", typed),
                    0.95,
                    Tolerance: 1e-10
                );

                Contender Over(string name, FormulaInfo.ValueFunction function)
                {
                    var results = new double[rows.Length];
                    return new Contender(name, Run, rows.Length, results);

                    void Run()
                    {
                        for (var i = 0; i < rows.Length; i++)
                        {
                            results[i] = function(rows[i]);
                        }
                    }
                }
            });

    private static (double, double) RangeOf(string parameter) =>
        parameter switch
        {
            "re" => (500, 1e8),
            "eD" or "s" => (1e-6, 0.05),
            "eps" => (1e-6, 1e-3),
            "nu" or "mu" => (1e-6, 1e-5),
            "l" or "rho" or "c" => (50, 1000),
            _ => (0.01, 1),
        };

    private static Contender Span(Inputs inputs, string name, SpanMember member) => inputs.For("span " + name, member);

    private static Contest AgainstC(string name, SpanMember member, string function, Inputs inputs) =>
        new(Span(inputs, name, member), inputs.InC(name + " in C", function));

    private static Contest AgainstNewton<TNewton>(string name, SpanMember member, Inputs inputs)
        where TNewton : struct, IScalar =>
        new(Span(inputs, name, member), inputs.Loop<TNewton>(name + " by Newton in C#"), Tolerance: 1e-12);
}
