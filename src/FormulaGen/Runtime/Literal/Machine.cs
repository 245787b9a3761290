using System.Buffers;

namespace FormulaGen.Runtime;

/// <summary>The numbers that a <see cref="Machine{TNumber, TArithmetic}"/> computes with.</summary>
internal interface IArithmetic<TNumber>
    where TNumber : unmanaged
{
    TNumber Constant(double value);

    bool IsTrue(in TNumber condition);

    double ValueOf(in TNumber constant);

    /// <summary>
    /// Whether to start another pass of a loop that ends itself. On numbers that are too vague it might not end.
    /// </summary>
    bool KeepsLooping();

    TNumber Apply(Operation operation, in TNumber a, in TNumber b);

    /// <param name="equation">The routine of the equation.</param>
    /// <param name="operands">The start, the two bounds and the captures.</param>
    /// <param name="needed">Whether each must be a number for there to be a root.</param>
    TNumber Solve(Tape equation, ReadOnlySpan<TNumber> operands, ReadOnlySpan<bool> needed);

    /// <param name="system">The routine of the equations.</param>
    /// <param name="operands">The starts, the lower bounds, the upper bounds and the captures.</param>
    /// <param name="unknowns">How many there are.</param>
    /// <param name="which">The one that is wanted.</param>
    TNumber Root(Tape system, ReadOnlySpan<TNumber> operands, int unknowns, int which);

    /// <param name="function">The routine that is differentiated in its first input.</param>
    /// <param name="operands">Whether the chain rule holds, what it gives, and the routine's inputs.</param>
    TNumber Slope(Tape function, ReadOnlySpan<TNumber> operands);

    TNumber LookUp(Operation operation, in TNumber x, ReadOnlySpan<double> column);
}

/// <summary>Runs one routine of a tape.</summary>
internal static class Machine<TNumber, TArithmetic>
    where TNumber : unmanaged
    where TArithmetic : struct, IArithmetic<TNumber>
{
    // Larger routines borrow their registers from the shared pool.
    private const int MostStackBytes = 8192;

    /// <summary>Runs the routine until it has returned as many results as are asked for.</summary>
    public static void Run(
        ref TArithmetic arithmetic,
        Tape tape,
        ReadOnlySpan<TNumber> inputs,
        Span<TNumber> results,
        ReadOnlySpan<double> state = default,
        int row = 0
    )
    {
        var count = tape.Next();
        var borrowed = Borrow(count);
        var registers = borrowed is null ? stackalloc TNumber[count] : borrowed;
        for (var returned = 0; returned < results.Length; )
        {
            var operation = (Operation)tape.Next();
            ref var first = ref registers[tape.Next()];
            switch (operation)
            {
                case Operation.Return:
                    results[returned++] = first;
                    break;
                case Operation.SkipIf or Operation.SkipUnless:
                    tape.Skip(arithmetic.IsTrue(first) == (operation == Operation.SkipIf));
                    break;
                case Operation.Input:
                    var index = tape.Next();
                    first =
                        index < inputs.Length ? inputs[index] : arithmetic.Constant(state[row + index - inputs.Length]);
                    break;
                case Operation.Constant:
                    first = arithmetic.Constant(tape.NextConstant());
                    break;
                case Operation.Select:
                    var (condition, whenTrue, whenFalse) = (tape.Next(), tape.Next(), tape.Next());
                    first = registers[arithmetic.IsTrue(registers[condition]) ? whenTrue : whenFalse];
                    break;
                case Operation.Preamble:
                    tape.NextPreamble();
                    break;
                case Operation.Copy:
                    first = registers[tape.Next()];
                    break;
                case Operation.Loop or Operation.LoopUntil:
                    int? exit = operation == Operation.LoopUntil ? tape.Next() : null;
                    Loop(ref arithmetic, ref tape, registers, state, (int)arithmetic.ValueOf(first), exit);
                    break;
                case Operation.Solve or Operation.Root or Operation.Slope:
                    first = Call(ref arithmetic, operation, ref tape, registers);
                    break;
                case Operation.Segment or Operation.Entry:
                    first = arithmetic.LookUp(operation, registers[tape.Next()], tape.NextColumn());
                    break;
                case Operation.HeldLookup:
                    first = arithmetic.LookUp(
                        (Operation)tape.Next(),
                        registers[tape.Next()],
                        HeldTables.Current.Column(arithmetic.ValueOf(registers[tape.Next()]), tape.Next())
                    );
                    break;
                default:
                    var a = tape.Next();
                    first = arithmetic.Apply(
                        operation,
                        registers[a],
                        registers[operation.TakesTwo() ? tape.Next() : a]
                    );
                    break;
            }
        }

        GiveBack(borrowed);
    }

    /// <summary>An array for so many numbers, or null if they fit on the stack.</summary>
    public static unsafe TNumber[]? Borrow(int count) =>
        count * sizeof(TNumber) > MostStackBytes ? ArrayPool<TNumber>.Shared.Rent(count) : null;

    public static void GiveBack(TNumber[]? borrowed)
    {
        if (borrowed is not null)
        {
            ArrayPool<TNumber>.Shared.Return(borrowed);
        }
    }

    private static TNumber Call(
        ref TArithmetic arithmetic,
        Operation operation,
        ref Tape tape,
        ReadOnlySpan<TNumber> registers
    )
    {
        var (unknowns, which) = operation == Operation.Root ? (tape.Next(), tape.Next()) : default;
        var equation = tape.NextRoutine();
        var count = tape.Next();
        var borrowed = Borrow(count);
        var operands = borrowed is null ? stackalloc TNumber[count] : borrowed.AsSpan(0, count);
        Span<bool> needed = stackalloc bool[count];
        for (var k = 0; k < count; k++)
        {
            var operand = tape.Next();
            operands[k] = registers[operand / 2];
            needed[k] = operand % 2 == 1;
        }

        var root = operation switch
        {
            Operation.Solve => arithmetic.Solve(equation, operands, needed),
            Operation.Root => arithmetic.Root(equation, operands, unknowns, which),
            _ => arithmetic.Slope(equation, operands),
        };
        GiveBack(borrowed);
        return root;
    }

    private static void Loop(
        ref TArithmetic arithmetic,
        ref Tape tape,
        Span<TNumber> registers,
        ReadOnlySpan<double> state,
        int row,
        int? exit
    )
    {
        var body = tape.NextRoutine();
        var carried = tape.Next();
        var count = tape.Next();
        var borrowed = Borrow(count + carried);
        var room = borrowed is null ? stackalloc TNumber[count + carried] : borrowed;
        var inputs = room.Slice(0, count);
        var next = room.Slice(count, carried);
        for (var k = 0; k < count; k++)
        {
            inputs[k] = registers[tape.Next()];
        }

        // A loop with no rows uses the row number to count its passes, downward from -1.
        for (; row != 0 && row >= -Tape.MostPasses; row = row < 0 ? row - 1 : (int)state[row])
        {
            if (exit is { } flag && (arithmetic.IsTrue(inputs[flag]) || !arithmetic.KeepsLooping()))
            {
                break;
            }

            Run(ref arithmetic, body, inputs, next, state, row);
            next.CopyTo(inputs);
        }

        for (var k = 0; k < carried; k++)
        {
            registers[tape.Next()] = inputs[k];
        }

        GiveBack(borrowed);
    }
}
