namespace FormulaGen.Runtime;

internal unsafe ref partial struct ColumnMachine<T>
{
    private const int LargestProduct = 64;

    private void Copy(ref Register target, Register source)
    {
        if (source.IsFixed)
        {
            target = Fixed(target, *source.Data);
            return;
        }

        ColumnMath<T>.Copy(new(_spare), Values(source), Count);
        ColumnMath<T>.Copy(new(_spare + _stride), Errors(source), source.IsInexact ? Count : 0);
        for (var (k, rest) = (0, source.Slopes); rest != 0; k++, rest >>>= 1)
        {
            ColumnMath<T>.Copy(SlopesAt(_spare, k), Slopes(source, k), (rest & 1) * Count);
        }

        Take(ref target, source.Slopes, source.IsInexact);
    }

    private void Choose(ref Register target, Register condition, Register a, Register b)
    {
        if (condition.IsFixed)
        {
            Copy(ref target, *condition.Data != 0 ? a : b);
            return;
        }

        var (slopes, isInexact) = (
            condition.Slopes | a.Slopes | b.Slopes,
            condition.IsInexact || a.IsInexact || b.IsInexact
        );
        var holds = Values(condition);
        ColumnMath<T>.Choose(new(_spare), holds, Values(a), Values(b), Zero, Count);
        ColumnMath<T>.Choose(
            new(_spare + _stride),
            holds,
            Errors(a),
            Errors(b),
            Errors(condition),
            isInexact ? Count : 0
        );
        for (var (k, rest) = (0, slopes); rest != 0; k++, rest >>>= 1)
        {
            ColumnMath<T>.Choose(
                SlopesAt(_spare, k),
                holds,
                Slopes(a, k),
                Slopes(b, k),
                Slopes(condition, k),
                (rest & 1) * Count
            );
        }

        Take(ref target, slopes, isInexact);
    }

    private void Apply(Operation operation, ref Register target, Register a, Register b)
    {
        if (a.IsFixed && b.IsFixed)
        {
            target = Fixed(target, LiteralMath.Apply(operation, *a.Data, *b.Data));
            return;
        }

        Strip<T> y = new(_spare);
        var exponent =
            operation == Operation.Pow && b.IsFixed && *b.Data is >= 0 and <= LargestProduct && *b.Data % 1 == 0
                ? (int)*b.Data
                : -1;
        var own = exponent is >= 0 and <= 2 ? 0 : ColumnMath<T>.OwnError(operation);
        var isInexact = a.IsInexact || b.IsInexact;
        if (isInexact && operation <= Operation.Multiply)
        {
            ColumnMath<T>.WithErrors(
                operation,
                y,
                new(_spare + _stride),
                Values(a),
                Errors(a),
                Values(b),
                Errors(b),
                Count
            );
        }
        else
        {
            Compute(operation, exponent, y, Values(a), Values(b));
            if (isInexact || own > 0)
            {
                Bound(operation, exponent, own, a, b);
            }
        }

        // A value that is compared with itself is no tie: that is a test for NaN.
        var slopes =
            operation is >= Operation.Less and <= Operation.Equal && a.Data == b.Data ? 0 : a.Slopes | b.Slopes;
        if (slopes != 0)
        {
            Differentiate(operation, a, operation < Operation.Negate ? b : default, Values(b));
        }

        Take(ref target, slopes, isInexact || own > 0);
    }

    private readonly void Compute(Operation operation, int exponent, Strip<T> y, Strip<T> a, Strip<T> b)
    {
        if (exponent >= 0)
        {
            ColumnMath<T>.Multiply(y, a, exponent, Count);
        }
        else
        {
            ColumnMath<T>.Apply(operation, y, a, b, Count);
        }
    }

    private readonly void Bound(Operation operation, int exponent, double own, in Register a, in Register b)
    {
        Strip<T> y = new(_spare),
            error = new(_spare + _stride);
        if (operation is Operation.And or Operation.Or or Operation.Not)
        {
            ColumnMath<T>.Apply(Operation.Add, error, Errors(a), Errors(b), Count);
            return;
        }

        if (operation is >= Operation.Less and <= Operation.Equal)
        {
            ColumnMath<T>.Compare(error, Values(a), Errors(a), a.Data == b.Data ? Huge() : Values(b), Errors(b), Count);
            return;
        }

        if (
            (a.IsInexact || b.IsInexact)
            && ColumnMath<T>.HasRule(operation)
            && !(operation == Operation.Pow && b.IsInexact)
        )
        {
            ColumnMath<T>.Pass(operation, own, error, y, Values(a), Errors(a), Values(b), Errors(b), Count);
            return;
        }

        ColumnMath<T>.Rounding(error, y, own, Count);
        for (var side = -1; side <= 1; side += 2)
        {
            if (a.IsInexact)
            {
                ColumnMath<T>.Move(_first, Values(a), Errors(a), side * ColumnMath<T>.Safety, Count);
                Compute(operation, exponent, _second, _first, Values(b));
                ColumnMath<T>.Widen(error, y, _second, Count);
            }

            if (b.IsInexact && operation < Operation.Negate)
            {
                ColumnMath<T>.Move(_first, Values(b), Errors(b), side * ColumnMath<T>.Safety, Count);
                Compute(operation, exponent, _second, Values(a), _first);
                ColumnMath<T>.Widen(error, y, _second, Count);
            }
        }
    }

    // Far from every number, so that only a NaN is in doubt beside it.
    private readonly Strip<T> Huge()
    {
        var huge = _first;
        huge[0] = double.MaxValue;
        return huge.First;
    }

    private readonly void Differentiate(Operation operation, in Register a, in Register b, Strip<T> second)
    {
        var (inA, inB) = operation switch
        {
            Operation.Add => (One, One),
            Operation.Subtract => (One, MinusOne),
            Operation.Multiply => (second, Values(a)),
            _ => (_first, _second),
        };
        if (operation > Operation.Multiply)
        {
            ColumnMath<T>.Partial(operation, false, inA, Values(a), second, new(_spare), a.Slopes == 0 ? 0 : Count);
            ColumnMath<T>.Partial(operation, true, inB, Values(a), second, new(_spare), b.Slopes == 0 ? 0 : Count);
        }

        for (var (k, rest) = (0, a.Slopes | b.Slopes); rest != 0; k++, rest >>>= 1)
        {
            var (hasA, hasB) = (((a.Slopes >> k) & 1) != 0, ((b.Slopes >> k) & 1) != 0);
            ColumnMath<T>.Chain(
                SlopesAt(_spare, k),
                hasA ? inA : Zero,
                Slopes(a, k),
                hasB ? inB : Zero,
                Slopes(b, k),
                (rest & 1) * Count
            );
        }
    }
}
