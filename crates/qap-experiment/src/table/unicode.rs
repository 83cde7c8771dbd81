//! Characters beyond ASCII, for a pdflatex that has loaded no package.

use unicode_normalization::UnicodeNormalization;

/// Each character with its name in mathematics. The Greek capitals that TeX lacks look like Latin ones.
const MATHEMATICS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa
    λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    ×\times ÷\div ±\pm −- ·\cdot ≤\leq ≥\geq ≠\neq ≈\approx ∞\infty √\surd →\rightarrow ←\leftarrow ↔\leftrightarrow ∈\in
    ∑\Sigma ∆\Delta ∇\nabla ∂\partial ℓ\ell °^\circ ′' ★\star •\bullet ¹^1 ²^2 ³^3 ₀_0 ₁_1 ₂_2 ₃_3";
const TEXT: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i –\textendash —\textemdash ‘` ’' “`` ”'' …\dots §\S †\dag
    ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \u{30a}r \u{30b}H \u{30c}v \u{327}c";

/// LaTeX for a character. One that it cannot set shows its number, unless the engine knows Unicode.
pub(super) fn for_latex(character: char) -> String {
    let find = |table: &'static str, character: char| {
        table.split_ascii_whitespace().find_map(|it| it.strip_prefix(character))
    };
    let accented = || match Vec::from_iter(character.nfd())[..] {
        [base, accent] if base.is_ascii_alphabetic() => {
            Some(format!("\\{}{{{base}}}", find(ACCENTS, accent)?))
        }
        _ => None,
    };
    (find(MATHEMATICS, character).map(|it| format!("\\ensuremath{{{it}}}")))
        .or_else(|| find(TEXT, character).map(|it| format!("{{{it}}}")))
        .or_else(accented)
        .or_else(|| character.is_whitespace().then(|| "~".to_owned()))
        .unwrap_or_else(|| {
            format!(
                "\\ifdefined\\Umathchar {character}\\else{{[}}U+{:04X}{{]}}\\fi{{}}",
                u32::from(character)
            )
        })
}
