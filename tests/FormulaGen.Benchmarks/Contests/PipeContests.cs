using FormulaGen.Benchmarks.Peers;
using FormulaGen.PipeFlow;

namespace FormulaGen.Benchmarks.Contests;

/// <summary>The inner loops of a pipe simulator, against C that has been profiled.</summary>
internal static class PipeContests
{
    public static IEnumerable<Contest> All()
    {
        var pipe = Inputs.Turbulent();
        var oneRoughness = pipe with { Y = Columns.Of([1e-4]) };
        var few = Inputs.Turbulent(64);
        return
        [
            new(pipe.For("span Haaland", Friction.Haaland), pipe.InC("Haaland in tuned C", "haaland"), 1),
            new(pipe.For("span Colebrook", Friction.Colebrook), pipe.InC("Clamond in tuned C", "clamond"), 1.7),
            new(
                oneRoughness.For("span Haaland, one roughness", Friction.Haaland),
                oneRoughness.InC("the same in tuned C", "haaland_one_roughness"),
                1
            ),
            .. Network(),
            new(
                Repeated(few.For("a*b on 64 values", Alone.Product)),
                Repeated(few.For("a Vector<double> loop", HandWritten.VectorProduct)),
                0.6
            ),
            new(pipe.Loop<OurHaaland>("scalar Haaland"), pipe.Loop<TypedHaaland>("Haaland in C#"), 1.3),
            new(pipe.Loop<OurColebrook>("scalar Colebrook"), pipe.Loop<Clamond>("Clamond in C#"), 1),
        ];
    }

    // Water at 0.05 to 3 m/s in pipes of 5 cm to 1 m: nearly all turbulent, and a few in the blend.
    private static IEnumerable<Contest> Network()
    {
        var (speed, d) = Inputs.Spread((0.05, 3), (0.05, 1));
        var q = Columns.Of([.. speed.ToArray().Zip(d.ToArray(), (v, size) => v * size * size * Math.PI / 4)]);
        var (l, eps, nu) = (Columns.Of([100]), Columns.Of([1e-4]), Columns.Of([1e-6]));
        var (result, slope, loss) = (Columns.Of(Inputs.Count), Columns.Of(Inputs.Count), Columns.Of(Inputs.Count));
        Pipe.HeadLoss(q.Span, d.Span, l.Span, eps.Span, nu.Span, loss.Span);

        var gradient = new Contender(
            "span HeadLossGradient in q",
            () =>
                Pipe.HeadLossGradient(
                    q.Span,
                    d.Span,
                    l.Span,
                    eps.Span,
                    nu.Span,
                    result.Span,
                    slope.Span,
                    [],
                    [],
                    [],
                    []
                ),
            Inputs.Count,
            result,
            slope
        );
        var inC = CLoops.Bind("head_loss", [q, d, l, eps, nu, result, slope], Inputs.Count);
        var value = Ours("HeadLoss", () => Pipe.HeadLoss(q.Span, d.Span, l.Span, eps.Span, nu.Span, result.Span));
        return
        [
            new(gradient, inC is null ? null : gradient with { Name = "head loss in tuned C", Run = inC }, 1.3),
            new(
                Ours("Discharge", () => Pipe.Discharge(loss.Span, d.Span, l.Span, eps.Span, nu.Span, result.Span)),
                value,
                0.2,
                Tolerance: null
            ),
            new(
                Ours("Diameter", () => Pipe.Diameter(q.Span, loss.Span, l.Span, eps.Span, nu.Span, result.Span)),
                value,
                0.12,
                Tolerance: null
            ),
        ];

        static Contender Ours(string name, Action run) => new("span " + name, run, Inputs.Count);
    }

    // One call is too short for the harness to time.
    private static Contender Repeated(Contender once) =>
        once with
        {
            Items = 100 * once.Items,
            Run = () =>
            {
                for (var call = 0; call < 100; call++)
                {
                    once.Run();
                }
            },
        };
}
