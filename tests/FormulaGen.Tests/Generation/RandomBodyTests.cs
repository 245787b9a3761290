using CsCheck;
using static FormulaGen.Tests.Generation.RandomText;

namespace FormulaGen.Tests.Generation;

/// <summary>
/// Holds the generated members of random C# bodies to those bodies, for every option and after changes of state. For a
/// long run, set FORMULAGEN_FUZZ_BATCHES.
/// </summary>
public class RandomBodyTests
{
    private static int BatchSize => Effort.Size(quick: 8, thorough: 25);

    private const string Members = """
        public enum Mode { A, B, C }
        public sealed class Part { public double Size = 0.5; public double Twice => 2 * Size;
            public double Of(double u) { if (u > Size) return u - Size; return u * u; } }
        public partial class P
        {
            public double field = 1.5; public bool flag; public int count; public double[] table = [];
                public Part part = new();
            double Helper(double u, bool twice, out double rest) { rest = u + field; if (twice) { if (u < 0) return -u;
                u *= 2; } return u; }
            static void Require(bool holds) { if (!holds) throw new ArgumentException(); }
        """;

    // Bodies stay smooth enough for difference quotients, and comparisons have offsets so that ties are rare.
    private const string Check = """
        var (p, random, compared) = (new P(), new Random(1), 0);
        var (x, y) = (Ramp(41, -1.9137, 2.0731), Ramp(41, 1.3319, -0.7177));
        var (values, dx, alone) = (new double[41], new double[41], new double[41]);
        for (var round = 0; round < 18; round++)
        {
            var (on, n, mode) = (round % 2 == 0, round / 2 % 3, (Mode)(round / 6));
            (p.field, p.flag, p.count, p.part.Size) = (random.NextDouble() * 2, random.Next(2) == 0, random.Next(4),
                random.NextDouble());
            p.table = [.. Enumerable.Range(0, random.Next(4)).Select(_ => random.NextDouble() - 0.3)];
            p.#Gradient(x, y, on, n, mode, values, dx, []);
            p.#(x, y, on, n, mode, alone);
            for (var k = 0; k < x.Length; k++)
            {
                double Body(double at) { try { return p.#(at, y[k], on, n, mode); } catch (ArgumentException) {
                    return double.NaN; } }
                var (expected, gradient) = (Body(x[k]), p.#Gradient(x[k], y[k], on, n, mode));
                Near(10 + 2 * Math.Abs(expected) + expected, 10 + 2 * Math.Abs(expected) + values[k], 1e-10,
                    "# at " + round + ", " + k);
                Same((values[k], dx[k], values[k]), (gradient.Value, gradient.d_x, alone[k]), "# in a span");
                Same(!double.IsNaN(expected), p.#IsValid(x[k], y[k], on, n, mode), "#IsValid");
                var (wide, close) = ((Body(x[k] + 1e-5) - Body(x[k] - 1e-5)) / 2e-5, (Body(x[k] + 1e-6) - Body(x[k]
                    - 1e-6)) / 2e-6);
                var size = 1 + Math.Abs(close) + Math.Abs(expected);
                if (Math.Abs(wide - close) < 1e-6 * size && !double.IsNaN(dx[k]) &&
                    ++compared > 0) Near(2 * size + close, 2 * size + dx[k], 1e-4, "# slope");
            }
        }
        total += compared;
        """;

    private static readonly Gen<string> _fixedTest = Pick(
        "on",
        "flag",
        "n > 1",
        "mode == Mode.B",
        "field > 1",
        "table.Length > 1",
        "count != n",
        "mode is Mode.A or Mode.C"
    );

    [Fact]
    public void The_members_agree_with_the_body()
    {
        var batches = Effort.Batches();
        for (var batch = 1; batch <= batches; batch++)
        {
            var bodies = Generate(Block(3, false), batch, BatchSize);
            var methods = bodies.Select(
                (body, k) =>
                    $"[Formula] public double F{k}(double x, double y, bool on, int n, Mode mode) "
                    + $"{{ double a = x, b = field; int m = n; {body} return a + b * y + m; }}"
            );
            var checks = bodies.Select((_, k) => $"{{ {Check.Replace("#", $"F{k}", StringComparison.Ordinal)} }}");
            var failure = Record.Exception(() =>
                Script.Run(
                    $"#pragma warning disable CS0162, CS1717\n{Members}{string.Join("\n", methods)} }}",
                    $"var total = 0; {string.Join("\n", checks)} Same(true, total > {BatchSize * 300});"
                )
            );
            Assert.True(failure is null, $"Batch {batch}: {failure?.Message}\n{string.Join("\n", methods)}");
        }
    }

    private static Gen<string> Number(int depth) =>
        depth == 0
            ? Pick("x", "y", "a", "a", "b", "field", "part.Twice", "m", "0.7", "(table.Length > 0 ? table[0] : 1)")
            : Gen.Int[0, 8]
                .SelectMany(kind =>
                    kind switch
                    {
                        0 => Fill("(@0 + @1)", Number(depth - 1), Number(depth - 1)),
                        1 => Fill("(@0 * Math.Tanh(@1))", Number(depth - 1), Number(depth - 1)),
                        2 => Fill("Math.Sin(@0)", Number(depth - 1)),
                        3 => Fill("Math.Pow(2 + Math.Cos(@0), 0.3 * n - field)", Number(depth - 1)),
                        4 => Fill("(@0 ? @1 : @2)", Test(), Number(depth - 1), Number(depth - 1)),
                        5 => Fill("part.Of(Math.Atan(@0))", Number(depth - 1)),
                        6 => Fill("Helper(@0, @1, out b)", Number(depth - 1), Test()),
                        _ => Number(0),
                    }
                );

    private static Gen<string> Test() =>
        Gen.OneOf(
            _fixedTest,
            InputTest(),
            Fill("(@0 && @1)", _fixedTest, InputTest()),
            Fill("(@0 || @1)", InputTest(), _fixedTest)
        );

    private static Gen<string> InputTest() =>
        Pick("x < 0.3137", "x * y > -0.2113", "x > field - 0.7771", "y < part.Size");

    private static Gen<string> Block(int depth, bool inLoop) =>
        Statement(depth, inLoop).Array[1, 3].Select(statements => string.Join(" ", statements));

    private static Gen<string> Statement(int depth, bool inLoop) =>
        Gen.Int[0, depth == 0 ? 6 : 12]
            .SelectMany(kind =>
                kind switch
                {
                    0 or 1 => Fill("a = @0;", Number(2)),
                    2 => Fill("b += @0;", Number(2)),
                    3 => Fill("if (@0) m++;", _fixedTest),
                    4 => Fill("if (@0) return a - m;", Test()),
                    5 => inLoop
                        ? Fill("if (@0) @1;", Test(), Pick("break", "continue"))
                        : Fill("Require(@0 || x > -1.5);", Test()),
                    6 => Fill("if (x > 1.8 && @0) throw new ArgumentException();", Test()),
                    7 or 8 => Fill(
                        "if (@0) { @1 } else { @2 }",
                        Test(),
                        Block(depth - 1, inLoop),
                        Block(depth - 1, inLoop)
                    ),
                    9 => Fill(
                        $"for (var i{depth} = 0; i{depth} < @0; i{depth}++) {{ b += 0.1 * i{depth}; @1 }}",
                        Pick("n", "count", "2", "6"),
                        Block(depth - 1, true)
                    ),
                    10 => Fill($"foreach (var t{depth} in table) {{ a += t{depth}; @0 }}", Block(depth - 1, true)),
                    11 => Fill(
                        "switch (mode) { case Mode.A: @0 break; case Mode.C when x > 0: break; default: @1 break; }",
                        Block(depth - 1, inLoop),
                        Block(depth - 1, inLoop)
                    ),
                    _ => Fill("(a, b) = (b, @0);", Number(1)),
                }
            );
}
