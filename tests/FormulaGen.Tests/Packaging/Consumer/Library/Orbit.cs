using System;
using FormulaGen;

[assembly: CLSCompliant(true)]

namespace Library
{
    /// <summary>Orbits.</summary>
    public static partial class Orbit
    {
        private const double MostEccentric = 0.99;

        /// <summary>Kepler's equation.</summary>
        [Formula("solve anomaly from m: anomaly - e*sin(anomaly) = m")]
        [Valid("0 <= e <= MostEccentric")]
        public static partial double Kepler(double m, double e);

        [Formula]
        internal static double Radius(double anomaly, double e) => 1 - (e * Math.Cos(anomaly));
    }
}
