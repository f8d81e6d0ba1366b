// Marks the exercises of the course. The answers are in here, so look only when you are stuck.

EpiNotebooks.Sentence Check(string exercise, double? answer)
{
    var (right, within, hint) = exercise switch
    {
        "1.1" => (0.25, 1e-3, "People stay infectious for 1/γ days."),
        "1.2" => (64.91, 0.01, "Change β with With, simulate, and ask for Peak(\"I\").Time."),
        "1.3" => (4000, 0.01, "Set I′ = 0 and solve for S, or read run[\"S\", day] on the day of the peak."),
        "2.1" => (1 - 1 / 15.0, 2e-3, "Each case must meet at most one susceptible among its 15 contacts. Give a share, not a percentage."),
        "2.2" => (0.5 / 0.21, 2e-3, "Deaths shorten the infectious period too. Extend the model, and call R0()."),
        "2.3" => (6000 * 0.05 / 0.25, 2e-3, "Change ω with With, and ask for Endemic()[\"I\"]."),
        "3.1" => (1000 * Math.Log(2.5), 2e-3, "At rest, each case causes one more: R0·exp(−αT) = 1."),
        "3.2" => (0.2e-6 * Math.Exp((1 / 6.0 + 0.25) * (1 / 6.0 + 0.2) * 30), 2e-3, "Set τ with With, then take HopfPoints(\"β\", 1e-7, 1e-3)[0].Value."),
        "4.1" => (Math.PI / 4, 2e-3, "The waves begin when k·τ = π/2."),
        "4.2" => (32.1437, 2e-3, "A Hopf point has a Period."),
        "5.1" => (0.4 * 0.4 * 0.4, 0.2, "All three chains must die out, and they do so independently."),
        "5.2" => (10.07, 0.02, "Use fit.Model.R0(), or fit[\"β/γ\"]."),
        "6.1" => (Math.Exp(-0.02), 5e-5, "Give E a second way out, E -> : μ*E, and call R0()."),
        "6.2" => (0.5 / 0.202, 2e-3, "Drop E, let force*S enter dI/dt, and call R0()."),
        "6.3" => (1, 0.01, "Ask for Rt at run.Peak(\"E + I\").Time."),
        "7.1" => (1.865, 0.03, "A boy stays in bed for 1/γ days. Use posterior.Of, and take its Value."),
        "7.2" => (0.481, 0.2, "R0 is β/γ. Give the share of the draws of day 5 in which that is above 4."),
        "7.3" => (329, 0.07, "She needs the forecast's 75% quantile, for the first day ahead."),
        "8.1" => (5, 2e-3, "Multiply the infections a day, the days in I, and the chance of reaching I."),
        "8.2" => (0.75, 0.01, "Use the elasticity of γ, and give the fall as a positive number."),
        "8.3" => (1 / 3.0, 0.011, "Each route has its own term in R0. Give a share, not a percentage."),
        _ => throw new ArgumentException($"There is no exercise {exercise}."),
    };
    return new(answer is not { } given ? $"Exercise {exercise}: put your answer in place of null, and run this cell again."
        : Math.Abs(given - right) <= within * right ? $"✓ Exercise {exercise} is right." : $"✗ Not yet. Hint: {hint}");
}
