namespace FormulaGen.Tests.Generation;

/// <summary>
/// A C# body reads its state at an index that depends on the inputs. The body itself is the reference.
/// </summary>
public class IndexTests
{
    private const string State = """
        public sealed record Row(double X, double Y) { public double Twice => 2 * Y; }
        public struct Pair { public double X; public int Count; }
        public sealed partial class T
        {
            public double[] Xs = [0, 1, 2.5, 2.5, 4, 7], Ys = [5, 7, 8, 9, 6, 1];
            public List<double> List = [0, 1, 2.5, 4, 7];
            public IReadOnlyList<float> Floats = [0.1f, 2, 3];
            public int[] Whole = [3, 0, 1];
            public bool[] Flags = [true, false, true];
            public Row[] Rows = [new(0, 5), new(1, 7), new(4, 6), null];
            public Pair[] Pairs = [new() { X = 1, Count = 2 }, new() { X = 3, Count = 4 }];
            public (double X, double Y)[] Tuples = [(0, 5), (1, 7), (4, 6)];
            public double[,] Square = { { 1, 2, 3 }, { 4, 6, 9 } };
            public double[][] Jagged = [[1, 2, 3], [4, 6]];
            static readonly double[] Long = [0, 1, 4, 9, 6, 5, 6, 9, 4, 1, 0, 1, 4, 9, 6, 5, 6, 9, 4, 1];
        """;

    private static readonly string[] _bodies =
    [
        "return x * Ys[(int)x];",
        "var i = Array.BinarySearch(Xs, x); if (i >= 0) return Ys[i]; i = Math.Clamp(~i, 1, Xs.Length - 1); "
            + "return Ys[i - 1] + (x - Xs[i - 1]) * (Ys[i] - Ys[i - 1]) / (Xs[i] - Xs[i - 1]);",
        "var i = List.BinarySearch(x); return x * (i < 0 ? List[~i] : i);",
        "return x * Xs.AsSpan().BinarySearch(x);",
        "var i = 0; while (i < Xs.Length - 2 && Xs[i + 1] < x) i++; return Ys[i] + x * Xs[i + 1];",
        "var i = 0; for (; i < Xs.Length; i++) if (x < Xs[i]) break; return x * Ys[i];",
        "int low = 0, high = Xs.Length - 1; while (high - low > 1) { var mid = (low + high) / 2; "
            + "if (Xs[mid] > x) high = mid; else low = mid; } return x * Ys[low] + Ys[high];",
        "var i = (int)Math.Floor(x); return x * Floats[i] + Ys[Whole[i]] + (Flags[i] ? 1 : 0);",
        "var row = Rows[(int)x]; return row.Y + x * row.Twice;",
        "return x * Pairs[(int)x].X + Pairs[(int)x].Count;",
        "var (a, b) = Tuples[(int)x]; return a + x * b + Tuples[^((int)x)].Y;",
        "return x * Square[(int)(x / 3), (int)x % 4];",
        "var i = (int)(x / 3); return x * Jagged[i][(int)x % 4] + Jagged[i].Length;",
        "return x * Jagged[1][(int)x] + Jagged[(int)x][0];",
        "return x * Long[(int)(2 * x)];",
        "for (var i = 0; x > 1.05; i++) x /= Ys[i]; return x;",
        "return x * (x > 2 ? Xs : Ys)[(int)x];",
        "var own = new double[Xs.Length]; for (var k = 0; k < own.Length; k++) own[k] = k * Ys[k]; "
            + "var a = own[(int)x] + Ys[(int)x]; own[1] = 99; return x * a + own[(int)x];",
    ];

    [Fact]
    public void The_members_agree_with_the_body_and_give_NaN_where_it_throws()
    {
        var build = Build.Of(
            Script.Program(
                State
                    + string.Concat(
                        _bodies.Select((body, k) => $"\n[Formula] public double M{k}(double x) {{ {body} }}")
                    )
                    + """
                    }
                    delegate void Spans(ReadOnlySpan<double> x, Span<double> value, Span<double> slope);
                    """,
                """
                var t = new T();
                double[] x = [.. Ramp(44, -2, 9), .. Ramp(44, -1.9, 9.1)], values = new double[88], slopes = new double[88];
                void Check(string name, Func<double, double> body, Func<double, (double, double)> gradient, Spans spans)
                {
                    spans(x, values, slopes);
                    for (var k = 0; k < x.Length; k++)
                    {
                        Near(Try(x[k]), values[k], 1e-14, $"{name}({x[k]})");
                        Same((values[k], slopes[k]), gradient(x[k]), $"{name}Gradient({x[k]})");
                        if (k >= 44) Near(9 + (Try(x[k] + 1e-6) - Try(x[k] - 1e-6)) / 2e-6, 9 + slopes[k], 1e-7, $"{name}'({x[k]})");
                    }

                    double Try(double at) { try { return body(at); } catch (SystemException) { return double.NaN; } }
                }

                """
                    + string.Concat(
                        _bodies.Select((_, k) => $"Check(\"M{k}\", t.M{k}, t.M{k}Gradient, t.M{k}Gradient);")
                    )
                    + """
                    var before = GC.GetAllocatedBytesForCurrentThread();
                    t.M1Gradient(x, values, slopes); t.M2Gradient(1.5); t.M8Gradient(1.5); t.M12Gradient(1.5);
                    Same(0L, GC.GetAllocatedBytesForCurrentThread() - before);
                    """
            )
        );

        Script.Run(build);
        Assert.Empty(build.Warnings());
    }
}
