using FormulaGen.PipeFlow;

namespace FormulaGen.Tests.Numerics;

public class SpanContractTests
{
    public static TheoryData<int> Lengths => [0, 1, 2, 3, 5, 8, 63, 128, 129, 1000];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void An_input_of_one_is_repeated_and_an_empty_derivative_is_skipped(int length)
    {
        var re = Reynolds(length);
        var (value, slope) = (new double[length], new double[length]);

        Friction.ColebrookGradient(re, [1e-4], value, [], slope);

        Assert.Equal(re.Select(x => Friction.Colebrook(x, 1e-4)), value);
        Assert.Equal(re.Select(x => Friction.ColebrookGradient(x, 1e-4).d_eD), slope);
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Outputs_may_be_the_inputs_themselves(int length)
    {
        var (re, eD, slope) = (Reynolds(length), Enumerable.Repeat(1e-3, length).ToArray(), new double[length]);
        var expected = re.Select(x => Friction.AllRegimesGradient(x, 1e-3)).ToList();

        Friction.AllRegimesGradient(re, eD, eD, slope, re);

        Assert.Equal(expected, eD.Zip(slope, re));
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Nothing_outside_the_destination_is_touched(int length)
    {
        var padded = new double[length + 19];

        Friction.Haaland(Reynolds(length), [0], padded.AsSpan(3, length));

        Assert.Equal(padded.Select((_, index) => index >= 3 && index < 3 + length), padded.Select(value => value != 0));
    }

    [Theory]
    [InlineData("a^b*exp(-c) + ln(a)/sin(c)")]
    [InlineData("solve r: r*exp(r) = b; a < 1 ? a : r*c")]
    [InlineData("solve r: r*exp(r) = b; solve s: s + sin(s)/2 = r + c; s*a")]
    [InlineData("a < 1 ? exp(b)*ln(b)/c : (c < 1 ? tan(b) : tanh(b*c))^1.7")]
    [InlineData("FormulaGen.PipeFlow.Pipe.HeadLoss(a/5000, b/10, 100, c/1000, 1e-6)")]
    [InlineData("FormulaGen.PipeFlow.Pipe.Discharge(a/1000, b/10, 100, c/1000, 1e-6)")]
    public void Any_inputs_may_be_repeated_and_any_slopes_skipped(string text)
    {
        var members = new Members(
            Build.OfFile("using FormulaGen.PipeFlow;" + Formulas.File("a, b, c", [text])).Load(),
            "F0"
        );

        // Several blocks, of which the first takes one branch alone.
        var random = new Random(1);
        double[][] rows =
        [
            .. Enumerable.Range(0, 611).Select(row => new[] { row < 300 ? 0.5 : Draw(), Draw(), Draw() }),
        ];
        for (var choice = 0; choice < 64; choice++)
        {
            members.ConsistentWhenShort(rows, repeated: choice % 8, skipped: choice / 8);
        }

        double Draw() => 0.1 + (2 * random.NextDouble());
    }

    [Fact]
    public void Other_lengths_and_overlaps_throw_before_anything_is_written()
    {
        var (memory, other, third) = (Reynolds(20), new double[10], new double[10]);
        (string, Action)[] calls =
        [
            ("re", () => Friction.Haaland(memory, [0], other)),
            ("eD", () => Friction.Haaland([1e4], [], other)),
            ("destination", () => Friction.Haaland(memory.AsSpan(0, 10), [0], memory.AsSpan(1, 10))),
            ("destination", () => Friction.Haaland(memory.AsSpan(0, 1), [0], memory)),
            ("d_re", () => Friction.HaalandGradient([1e4], [0], other, memory, [])),
            ("d_re", () => Friction.HaalandGradient([1e4], [0], other, other, third)),
            ("d_eD", () => Friction.HaalandGradient([1e4], [0], other, third, third)),
            ("d_eD", () => Friction.HaalandGradient(memory.AsSpan(0, 10), [0], other, third, memory.AsSpan(9, 10))),
        ];

        Assert.All(calls, call => Assert.Throws<ArgumentException>(call.Item1, call.Item2));
        Assert.Equal([.. Reynolds(20), .. new double[20]], [.. memory, .. other, .. third]);
    }

    [Fact]
    public void No_member_allocates_even_on_its_slow_path()
    {
        // Zero flow and the end of the blend are ties, and zero flow has no diameter.
        double[] q = [.. Reynolds(300).Select((re, index) => index % 50 == 0 ? 0 : re * 1e-8)];
        var (value, slope) = (new double[q.Length], new double[q.Length]);
        Run();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Run();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Run()
        {
            Pipe.HeadLossGradient(q, [0.2], [100], [1e-4], [1e-6], value, slope, [], [], [], []);
            Pipe.Discharge(q, [0.2], [100], [1e-4], [1e-6], value);
            Pipe.Diameter(q, [1], [100], [1e-4], [1e-6], value);
            slope[0] =
                Friction.AllRegimesGradient(4000, 0).d_re
                + Pipe.ReynoldsGradient(0, 1, 1).d_v
                + Friction.HaalandChecked(1e5, 0);
        }
    }

    [Fact]
    public void Many_threads_may_call_one_member_each_on_a_small_stack()
    {
        var q = Reynolds(100_003).Select(re => re * 1e-8).ToArray();
        var results = Enumerable.Range(0, 4).Select(_ => new double[q.Length]).ToList();
        var threads = results
            .Select(result => new Thread(() => Pipe.HeadLoss(q, [0.2], [100], [1e-4], [1e-6], result), 256 * 1024))
            .ToList();

        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        Assert.All(results, result =>
            Assert.Equal(q.Select(flow => Pipe.HeadLoss(flow, 0.2, 100, 1e-4, 1e-6)), result)
        );
    }

    private static double[] Reynolds(int count) =>
        [.. Enumerable.Range(0, count).Select(index => 1000 * Math.Pow(1e5, index * 0.618 % 1))];
}
