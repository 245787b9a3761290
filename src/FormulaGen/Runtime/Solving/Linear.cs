namespace FormulaGen.Runtime;

/// <summary>Small dense linear systems.</summary>
internal static class Linear
{
    /// <summary>Gaussian elimination, with pivots that do not depend on the units of rows or columns.</summary>
    /// <param name="matrix">The rows. An entry that is not finite counts as zero.</param>
    /// <param name="sizes">A typical size of each unknown.</param>
    /// <param name="x">The right side, which becomes the solution.</param>
    /// <returns>False if the matrix is singular. Then x lies along a direction that it does not see.</returns>
    public static bool Solve(ReadOnlySpan<double> matrix, ReadOnlySpan<double> sizes, Span<double> x)
    {
        var n = x.Length;
        var isRegular = true;
        Span<double> a = stackalloc double[n * n];
        for (var i = 0; i < n; i++)
        {
            var row = i * n;
            var largest = 0.0;
            for (var j = 0; j < n; j++)
            {
                a[row + j] = Doubles.IsFinite(matrix[row + j] * sizes[j]) ? matrix[row + j] * sizes[j] : 0;
                largest = Math.Max(largest, Math.Abs(a[row + j]));
            }

            for (var j = 0; j < n && largest > 0; j++)
            {
                a[row + j] /= largest;
            }

            x[i] = largest > 0 ? x[i] / largest : 1;
        }

        for (var k = 0; k < n; k++)
        {
            Pivot(a, x, k);
            isRegular &= a[(k * n) + k] != 0;
            a[(k * n) + k] = a[(k * n) + k] == 0 ? 1e-30 : a[(k * n) + k];
            for (var i = k + 1; i < n; i++)
            {
                var factor = a[(i * n) + k] / a[(k * n) + k];
                x[i] -= factor * x[k];
                for (var j = k + 1; j < n; j++)
                {
                    a[(i * n) + j] -= factor * a[(k * n) + j];
                }
            }
        }

        for (var k = n - 1; k >= 0; k--)
        {
            x[k] /= a[(k * n) + k];
            for (var i = 0; i < k; i++)
            {
                x[i] -= a[(i * n) + k] * x[k];
            }

            x[k] *= sizes[k];
        }

        return isRegular;
    }

    /// <summary>The magnitude of each number, or 1 for a zero.</summary>
    public static void Sizes(ReadOnlySpan<double> x, Span<double> sizes)
    {
        for (var j = 0; j < x.Length; j++)
        {
            sizes[j] = x[j] == 0 ? 1 : Math.Abs(x[j]);
        }
    }

    private static void Pivot(Span<double> a, Span<double> x, int k)
    {
        var n = x.Length;
        var best = k;
        for (var i = k + 1; i < n; i++)
        {
            best = Math.Abs(a[(i * n) + k]) > Math.Abs(a[(best * n) + k]) ? i : best;
        }

        (x[k], x[best]) = (x[best], x[k]);
        for (var j = k; j < n; j++)
        {
            (a[(k * n) + j], a[(best * n) + j]) = (a[(best * n) + j], a[(k * n) + j]);
        }
    }
}
