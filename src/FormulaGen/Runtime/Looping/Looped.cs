using System.Buffers;
#if NET
using Narrowest = System.Runtime.Intrinsics.Vector128<double>;
#else
using Narrowest = double;
#endif

namespace FormulaGen.Runtime;

/// <summary>The members of a formula with a loop whose length only a call can tell.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static unsafe class Looped
{
    // In doubles.
    private const int StackBudget = 4096;
    private const int ShortestColumn = 16;

    // The error that a result may have, beside its size.
    private const double Tolerance = 6e-11;

    /// <summary>Computes the vectors of a block, for as long as it is sure of their results.</summary>
    /// <typeparam name="T">The width.</typeparam>
    /// <param name="block">The block. Its outputs are each result, followed by its slopes if there are any.</param>
    /// <param name="tape">The formula, which returns all its results.</param>
    /// <param name="registers">How many the tape needs.</param>
    /// <param name="results">How many results there are.</param>
    /// <param name="gradient">Whether the outputs include slopes.</param>
    /// <returns>How many elements it has stored.</returns>
#if NET
    [SkipLocalsInit]
#endif
    public static long Vectors<T>(ref Block<T> block, string tape, int registers, int results, bool gradient)
        where T : struct
    {
        var (inputs, each) = (block.Inputs, gradient ? block.Inputs + 1 : 1);
        var layout = new Layout(inputs, results, registers, each - 1);
        var stride = Math.Max(ShortestColumn, Math.Min((int)block.Count + 7, StackBudget / layout.Columns) & -8);
        var size = layout.Size(stride);
        var borrowed = size > 2 * StackBudget ? ArrayPool<double>.Shared.Rent(size) : null;
        var room = borrowed is null ? stackalloc double[size] : borrowed;
        long done = 0;
        fixed (double* memory = room)
        {
            var all = layout.Arrange(memory, stride);
            var machine = new ColumnMachine<T>(all, stride, block.Numbers);
            Register* given = all + ColumnMachine<T>.OwnRegisters,
                found = given + inputs;
            for (var isSure = true; isSure && done < block.Count; )
            {
                machine.Count = Math.Min(stride, block.Count - done);
                for (var k = 0; k < inputs; k++)
                {
                    machine.Seed(ref given[k], gradient && IsWanted(block, k, results, each) ? k : -1);
                    var source = block.Input(k);
                    var column = ColumnMachine<T>.Values(given[k]);
                    for (long i = 0; i < machine.Count; i += Simd.Count<T>())
                    {
                        column[i] = source[done + i];
                    }
                }

                machine.Run(new Tape(tape), given, inputs, found, results, found + results, 0);
                var sure = machine.Count;
                for (var output = 0; output < results * each; output++)
                {
                    sure = block.Fills(output)
                        ? SureUpTo(machine, found[output / each], (output % each) - 1, sure)
                        : sure;
                }

                for (var output = 0; output < results * each; output++)
                {
                    var (source, count) = (
                        ColumnOf(machine, found[output / each], (output % each) - 1),
                        block.Fills(output) ? sure : 0
                    );
                    var target = block.Output(output);
                    for (long i = 0; i < count; i += Simd.Count<T>())
                    {
                        target[done + i] = source[i];
                    }
                }

                (done, isSure) = (done + sure, sure == machine.Count);
            }
        }

        Machine<double, LiteralArithmetic>.GiveBack(borrowed);
        return done;
    }

    /// <summary>One result at one point, with the bits that a block gives it.</summary>
    /// <param name="tape">The formula of that result.</param>
    /// <param name="registers">How many the tape needs.</param>
    /// <param name="numbers">The arguments, then room for the value, and for the slopes if they are wanted.</param>
    /// <param name="inputs">How many arguments there are.</param>
    /// <param name="state">What the call has read.</param>
#if NET
    [SkipLocalsInit]
#endif
    public static void Element(string tape, int registers, Span<double> numbers, int inputs, ReadOnlySpan<double> state)
    {
        const int Stride = 4;
        var layout = new Layout(inputs, 1, registers, numbers.Length - inputs - 1);
        var size = layout.Size(Stride);
        var borrowed = Machine<double, LiteralArithmetic>.Borrow(size);
        var room = borrowed is null ? stackalloc double[size] : borrowed;
        bool sure;
        fixed (double* memory = room)
        {
            var all = layout.Arrange(memory, Stride);
            var machine = new ColumnMachine<Narrowest>(all, Stride, state) { Count = Simd.Count<Narrowest>() };
            Register* given = all + ColumnMachine<Narrowest>.OwnRegisters,
                found = given + inputs;
            for (var k = 0; k < inputs; k++)
            {
                machine.Seed(ref given[k], layout.Slopes > 0 ? k : -1);
                var column = ColumnMachine<Narrowest>.Values(given[k]);
                column[0] = numbers[k];
            }

            machine.Run(new Tape(tape), given, inputs, found, 1, found + 1, 0);
            sure = SureUpTo(machine, *found, -1, machine.Count) > 0;
            for (var k = -1; k < layout.Slopes; k++)
            {
                numbers[inputs + 1 + k] = ColumnOf(machine, *found, k)[0][0];
            }
        }

        Machine<double, LiteralArithmetic>.GiveBack(borrowed);
        if (layout.Slopes > 0)
        {
            AsWritten.Mend(tape, sure, numbers, state);
        }
        else if (!sure)
        {
            numbers[inputs] = AsWritten.Value(tape, numbers.Slice(0, inputs), state);
        }
    }

    private static bool IsWanted<T>(in Block<T> block, int input, int results, int each)
        where T : struct
    {
        var isWanted = false;
        for (var result = 0; result < results; result++)
        {
            isWanted |= block.Fills((result * each) + 1 + input);
        }

        return isWanted;
    }

    private static Strip<T> ColumnOf<T>(in ColumnMachine<T> machine, in Register result, int slope)
        where T : struct => slope < 0 ? ColumnMachine<T>.Values(result) : machine.Slopes(result, slope);

    [MethodImpl(Separate)]
    private static long SureUpTo<T>(in ColumnMachine<T> machine, in Register result, int slope, long count)
        where T : struct
    {
        var (values, errors, own) = (
            ColumnMachine<T>.Values(result),
            machine.Errors(result),
            ColumnOf(machine, result, slope)
        );
        for (long i = 0; i < count; i += Simd.Count<T>())
        {
            var stands = (errors[i] == 0.0) | (errors[i] - (Simd.Abs(values[i]) * Tolerance) <= 0.0);
            if (!(slope < 0 ? stands : stands & Simd.IsFinite(values[i] + own[i])).All)
            {
                return i;
            }
        }

        return count;
    }

    /// <summary>The registers of a machine, in memory: its own, the inputs, the results, and then the tape's.</summary>
    private readonly struct Layout(int inputs, int results, int registers, int slopes)
    {
        private readonly int _registers = ColumnMachine<Narrowest>.OwnRegisters + inputs + results + registers;

        public int Slopes { get; } = slopes;

        public int Columns => _registers * (2 + Slopes);

        public int Size(int stride) => (Columns * stride) + (_registers * sizeof(Register) / sizeof(double)) + 8;

        public Register* Arrange(double* memory, int stride)
        {
            var columns = (double*)(((nint)memory + 63) & -64);
            var all = (Register*)(columns + (Columns * stride));
            for (var k = 0; k < _registers; k++)
            {
                var own = columns + (k * (2 + Slopes) * stride);
                all[k] = new Register { Own = own, Data = own };
            }

            return all;
        }
    }
}
