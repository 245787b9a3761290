namespace FormulaGen.PipeFlow;

public static partial class Friction
{
    /// <summary>
    /// Lists the friction factors that are valid for a flow. A smooth-pipe law is listed only where
    /// <paramref name="eD"/> is 0. <see cref="VonKarman(double)"/> never is, since its range does not say where flow is
    /// fully rough.
    /// </summary>
    /// <param name="re">Reynolds number (dimensionless).</param>
    /// <param name="eD">Relative roughness: roughness height over hydraulic diameter (dimensionless).</param>
    /// <returns>Formulas whose parameters are <c>(re, eD)</c> or <c>(re)</c>, in the order of the catalogue.</returns>
    public static IReadOnlyList<FormulaInfo> ValidAt(double re, double eD) =>
        [
            .. AllFormulas.Where(formula =>
                formula.Name switch
                {
                    nameof(VonKarman) or nameof(AchourAmaraShearReynolds) => false,
                    nameof(Laminar) => eD >= 0 && formula.IsValid(re),
                    _ => formula.Parameters.Count == 1 ? eD == 0 && formula.IsValid(re) : formula.IsValid(re, eD),
                }
            ),
        ];
}
