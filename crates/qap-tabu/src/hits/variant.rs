//! The grammar of perturbation variants, and their numbers in table A1.

use std::fmt;
use std::str::FromStr;

use qap_core::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// How [`Hits`](crate::Hits) perturbs a solution: a sequence of steps, some of them repeated.
///
/// | step | meaning |
/// | --- | --- |
/// | `URP` | uniform random: moves a fixed number of facilities |
/// | `LP` | Lévy: moves a number of facilities that follows a Lévy flight |
/// | `QGP1`, `QGP2`, `QGP3` | quasi-greedy: tabu steps that take the second-best swap with a chance of 0.1, 0.5 or 0.9 |
/// | `M(…)` | repeats the steps inside, and keeps the cheapest quasi-greedy result |
///
/// `MQGP1` is short for `M(QGP1)`. Case and spaces do not matter. The 92 variants of the paper's
/// table A1 can also be given by number. The default is variant 1, `URP`.
///
/// ```
/// use qap_tabu::Perturbation;
///
/// let variant: Perturbation = "URP, M(QGP2, LP)".parse()?;
/// assert_eq!(variant, Perturbation::numbered(85)?);
/// # Ok::<(), qap_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Perturbation(Vec<Stage>);

/// One step, or the steps of one `M(…)`.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stage {
    pub steps: Vec<Step>,
    pub is_repeated: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Step {
    Uniform,
    Levy,
    QuasiGreedy { name: &'static str, switch: f64 },
}

const RANDOM: [Step; 2] = [Step::Uniform, Step::Levy];
const QUASI_GREEDY: [Step; 3] = [
    Step::QuasiGreedy { name: "QGP1", switch: 0.1 },
    Step::QuasiGreedy { name: "QGP2", switch: 0.5 },
    Step::QuasiGreedy { name: "QGP3", switch: 0.9 },
];

/// The blocks of table A1: a pattern, and its letters from the slowest to vary to the fastest.
/// `q` stands for a quasi-greedy step, and `r` and `s` for random ones.
const BLOCKS: [(&str, &str); 13] = [
    ("r", "r"),
    ("q", "q"),
    ("r,q", "rq"),
    ("q,r", "qr"),
    ("r,q,s", "rqs"),
    ("M(q)", "q"),
    ("r,M(q)", "rq"),
    ("M(q),r", "rq"),
    ("r,M(q),s", "rsq"),
    ("M(r,q)", "rq"),
    ("M(r,q),s", "srq"),
    ("M(q,r)", "rq"),
    ("r,M(q,s)", "rsq"),
];

impl Perturbation {
    /// The variant with this number in table A1.
    ///
    /// # Errors
    /// If the number is not from 1 to 92.
    pub fn numbered(number: usize) -> Result<Self, Error> {
        let mut table = BLOCKS.iter().flat_map(|&(pattern, letters)| expand(pattern, letters));
        let spelling = number.checked_sub(1).and_then(|index| table.nth(index));
        spelling.ok_or_else(|| no_such_number(number))?.parse()
    }

    pub(super) fn stages(&self) -> &[Stage] {
        &self.0
    }
}

fn expand(pattern: &str, letters: &str) -> Vec<String> {
    letters.chars().fold(vec![pattern.to_owned()], |patterns, letter| {
        let steps: &[Step] = if letter == 'q' { &QUASI_GREEDY } else { &RANDOM };
        let fill = |pattern: String| steps.iter().map(move |it| pattern.replace(letter, it.name()));
        patterns.into_iter().flat_map(fill).collect()
    })
}

fn no_such_number(number: impl fmt::Display) -> Error {
    Error::parameter("perturbation", format!("must be from 1 to 92, not {number}"))
}

impl Default for Perturbation {
    fn default() -> Self {
        Self(vec![Stage { steps: vec![Step::Uniform], is_repeated: false }])
    }
}

impl Step {
    fn name(self) -> &'static str {
        match self {
            Self::Uniform => "URP",
            Self::Levy => "LP",
            Self::QuasiGreedy { name, .. } => name,
        }
    }

    fn parse(word: &str) -> Result<Self, String> {
        let step = RANDOM.into_iter().chain(QUASI_GREEDY).find(|step| step.name() == word);
        step.ok_or_else(|| match word {
            "" => "a step is missing".to_owned(),
            _ => format!("{word:?} is not a step"),
        })
    }
}

impl FromStr for Perturbation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(number) = text.trim().parse() {
            return Self::numbered(number);
        }
        let compact = text.split_whitespace().collect::<String>().to_ascii_uppercase();
        parse_stages(&compact).map(Self).map_err(|cause| {
            let problem = format!(
                "cannot be {text:?}: {cause}; give a number from 1 to 92, or join URP, LP, QGP1, \
                 QGP2 and QGP3 as in \"URP, M(QGP2, LP)\""
            );
            Error::parameter("perturbation", problem)
        })
    }
}

fn parse_stages(mut text: &str) -> Result<Vec<Stage>, String> {
    let mut stages = vec![];
    loop {
        let (words, is_repeated, rest) = if let Some(group) = text.strip_prefix("M(") {
            let (words, rest) = group.split_once(')').ok_or("a `)` is missing")?;
            (words, true, rest)
        } else {
            let (word, rest) = text.split_at(text.find(',').unwrap_or(text.len()));
            let is_repeated = word.starts_with("MQGP");
            (&word[usize::from(is_repeated)..], is_repeated, rest)
        };
        if words.contains("M(") {
            return Err("`M(…)` must follow a comma, and cannot be nested".to_owned());
        }
        let steps = words.split(',').map(Step::parse).collect::<Result<_, _>>()?;
        stages.push(Stage { steps, is_repeated });
        if rest.is_empty() {
            return Ok(stages);
        }
        text = rest.strip_prefix(',').ok_or("a comma must follow the `)`")?;
    }
}

impl fmt::Display for Perturbation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |stage: &Stage| {
            let steps = stage.steps.iter().map(|step| step.name()).collect::<Vec<_>>().join(", ");
            if stage.is_repeated { format!("M({steps})") } else { steps }
        };
        formatter.pad(&self.0.iter().map(spell).collect::<Vec<_>>().join(", "))
    }
}

impl Serialize for Perturbation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Perturbation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrSteps)
    }
}

struct NumberOrSteps;

impl de::Visitor<'_> for NumberOrSteps {
    type Value = Perturbation;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number from 1 to 92, or steps such as \"URP, M(QGP2, LP)\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Perturbation, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Perturbation, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Perturbation, E> {
        self.visit_u64(number.try_into().map_err(|_| E::custom(no_such_number(number)))?)
    }
}
