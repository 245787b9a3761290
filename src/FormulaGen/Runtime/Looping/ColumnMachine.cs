namespace FormulaGen.Runtime;

/// <summary>
/// Runs a tape on a block of elements at once, each operation over whole columns. It is the vector code of a formula
/// with a loop whose length only a call can tell. Arithmetic is as written, and beside each inexact value goes a bound
/// on its error.
/// </summary>
internal unsafe ref partial struct ColumnMachine<T>
    where T : struct
{
    /// <summary>How many registers it needs beside those of the tape and the inputs.</summary>
    public const int OwnRegisters = 4;

    private readonly ReadOnlySpan<double> _state;
    private readonly long _stride;

    // The vectors 0, 1 and -1, two columns for work, and the memory that the next result is written to.
    private readonly double* _constants;
    private readonly Strip<T> _first;
    private readonly Strip<T> _second;
    private double* _spare;

    /// <param name="registers">Its own registers.</param>
    /// <param name="stride">The distance between two columns: at least two vectors.</param>
    /// <param name="state">What the call has read.</param>
    public ColumnMachine(Register* registers, long stride, ReadOnlySpan<double> state)
    {
        _state = state;
        _stride = stride;
        _constants = registers[0].Own;
        (_first, _second) = (new(registers[1].Own), new(registers[2].Own));
        _spare = registers[3].Own;
        var constants = new Strip<T>(_constants);
        (constants[0], constants[Simd.Count<T>()], constants[2 * Simd.Count<T>()]) = (0.0, 1.0, -1.0);
    }

    /// <summary>How many elements each column has.</summary>
    public long Count { readonly get; set; }

    private readonly Strip<T> Zero => new(_constants, repeats: true);

    private readonly Strip<T> One => new(_constants + Simd.Count<T>(), repeats: true);

    private readonly Strip<T> MinusOne => new(_constants + (2 * Simd.Count<T>()), repeats: true);

    public static Strip<T> Values(in Register x) => new(x.Data, x.IsFixed);

    public readonly Strip<T> Errors(in Register x) => x.IsInexact ? new(x.Data + _stride) : Zero;

    public readonly Strip<T> Slopes(in Register x, int k) => ((x.Slopes >> k) & 1) != 0 ? SlopesAt(x.Data, k) : Zero;

    /// <summary>Runs a routine in the registers from some one on, with a row of the state.</summary>
    public void Run(
        Tape tape,
        Register* inputs,
        int inputCount,
        Register* results,
        int resultCount,
        Register* registers,
        int row
    )
    {
        var count = tape.Next();
        for (var returned = 0; returned < resultCount; )
        {
            var operation = (Operation)tape.Next();
            ref var first = ref registers[tape.Next()];
            switch (operation)
            {
                case Operation.Return:
                    Copy(ref results[returned++], first);
                    break;
                case Operation.SkipIf or Operation.SkipUnless:
                    tape.Skip(first.IsFixed && (*first.Data != 0) == (operation == Operation.SkipIf));
                    break;
                case Operation.Input:
                    var index = tape.Next();
                    first =
                        index < inputCount
                            ? inputs[index] with
                            {
                                Own = first.Own,
                            }
                            : Fixed(first, _state[row + index - inputCount]);
                    break;
                case Operation.Constant:
                    first = Fixed(first, tape.NextConstant());
                    break;
                case Operation.Copy:
                    Copy(ref first, registers[tape.Next()]);
                    break;
                case Operation.Select:
                    Choose(ref first, registers[tape.Next()], registers[tape.Next()], registers[tape.Next()]);
                    break;
                case Operation.Loop:
                    Loop(ref tape, registers, registers + count, (int)*first.Data);
                    break;
                case Operation.Solve or >= Operation.Root:
                    GiveUp(operation, ref first, ref tape);
                    break;
                default:
                    var a = tape.Next();
                    Apply(
                        operation,
                        ref first,
                        registers[a],
                        registers[operation < Operation.Negate ? tape.Next() : a]
                    );
                    break;
            }
        }
    }

    /// <summary>Makes a register that of an input, whose values are then to be written.</summary>
    public readonly void Seed(ref Register input, int slope)
    {
        input = new Register
        {
            Own = input.Own,
            Data = input.Own,
            Slopes = slope < 0 ? 0 : 1L << slope,
        };
        if (slope >= 0)
        {
            ColumnMath<T>.Copy(SlopesAt(input.Own, slope), One, Count);
        }
    }

    private static Register Fixed(in Register target, double value)
    {
        new Strip<T>(target.Own)[0] = value;
        return new Register
        {
            Own = target.Own,
            Data = target.Own,
            IsFixed = true,
        };
    }

    private readonly Strip<T> SlopesAt(double* data, int k) => new(data + ((2 + k) * _stride));

    // A target may be an operand, so a result is written aside, and the two memories change places.
    private void Take(ref Register target, long slopes, bool isInexact)
    {
        var old = target.Own;
        target = new Register
        {
            Own = _spare,
            Data = _spare,
            Slopes = slopes,
            IsInexact = isInexact,
        };
        _spare = old;
    }

    private void Loop(ref Tape tape, Register* registers, Register* free, int row)
    {
        var (body, carried, count) = (tape.NextRoutine(), tape.Next(), tape.Next());
        var next = free + count;
        for (var k = 0; k < count; k++)
        {
            Copy(ref free[k], registers[tape.Next()]);
        }

        for (; row != 0; row = (int)_state[row])
        {
            Run(body, free, count, next, carried, next + carried, row);
            for (var k = 0; k < carried; k++)
            {
                (free[k], next[k]) = (next[k], free[k]);
            }
        }

        for (var k = 0; k < carried; k++)
        {
            ref var target = ref registers[tape.Next()];
            (target, free[k]) = (free[k], target);
        }
    }

    // Solves, derivatives and tables are left to the slow path.
    private void GiveUp(Operation operation, ref Register target, ref Tape tape)
    {
        for (var header = operation == Operation.Root ? 3 : 1; header > 0; header--)
        {
            tape.Next();
        }

        for (var operands = operation >= Operation.Segment ? 1 : tape.Next(); operands > 0; operands--)
        {
            tape.Next();
        }

        ColumnMath<T>.Choose(new(_spare), One, One, One, One, Count);
        ColumnMath<T>.Copy(new(_spare + _stride), new(_spare), Count);
        Take(ref target, 0, isInexact: true);
    }
}
