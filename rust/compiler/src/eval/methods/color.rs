//! The fields and methods of `Color`.

use crate::engine::VariantType;
use crate::eval::args::Args;
use crate::eval::failure::Outcome;
use crate::eval::math::clamp;
use crate::eval::types::parse_constant;
use crate::value::{Value, Vector};

const CHANNELS: [&str; 4] = ["r", "g", "b", "a"];

/// An HTML code, or the name of one of the constants in any spelling.
pub(in crate::eval) fn parse_color(text: &str) -> Option<Vector> {
    parse_html(text).or_else(|| {
        let letters = |name: &str| name.replace([' ', '-', '_', '\'', '.'], "").to_ascii_uppercase();
        let wanted = letters(text);
        let mut constants = VariantType::Color.info().members.constants.iter();
        let constant = constants.find(|it| it.name.chars().filter(|it| *it != '_').eq(wanted.chars()))?;
        match parse_constant(VariantType::Color, constant.value)? {
            Value::Vector(color) => Some(color),
            _ => None,
        }
    })
}

/// From `0xRRGGBBAA`.
pub(in crate::eval) fn hex_color(rgba: i64) -> Vector {
    color((rgba as u32).to_be_bytes().map(|byte| f32::from(byte) / 255.0))
}

pub(super) fn component(this: Vector, name: &str) -> Option<Value> {
    let [hue, saturation, value] = hsv(this);
    match (name, name.strip_suffix('8')) {
        ("h", _) => Some(Value::Float(hue.into())),
        ("s", _) => Some(Value::Float(saturation.into())),
        ("v", _) => Some(Value::Float(value.into())),
        (_, Some(name)) => Some(Value::Int((*bytes(this).get(channel(name)?)?).into())),
        (_, None) => this.get(channel(name)?),
    }
}

pub(super) fn with_component(this: Vector, name: &str, part: f64) -> Option<Vector> {
    let ([hue, saturation, value], [.., alpha]) = (hsv(this), channels(this));
    Some(match (name, name.strip_suffix('8')) {
        ("h", _) => from_hsv(part as f32, saturation, value, alpha),
        ("s", _) => from_hsv(hue, part as f32, value, alpha),
        ("v", _) => from_hsv(hue, saturation, part as f32, alpha),
        (_, Some(name)) => this.with(channel(name)?, clamp(part.trunc(), 0.0, 255.0) / 255.0),
        (_, None) => this.with(channel(name)?, part),
    })
}

pub(super) fn method(this: Vector, args: &mut Args) -> Outcome<Option<Value>> {
    let [red, green, blue, alpha] = channels(this);
    let recolor = |change: &dyn Fn(f32) -> f32| color([change(red), change(green), change(blue), alpha]).into();
    Ok(Some(match args.name {
        "inverted" => recolor(&|part| 1.0 - part),
        "lightened" => args.real().map(|amount| recolor(&|part| part + (1.0 - part) * amount))?,
        "darkened" => args.real().map(|amount| recolor(&|part| part * (1.0 - amount)))?,
        "get_luminance" => Value::Float((0.2126 * red + 0.7152 * green + 0.0722 * blue).into()),
        "to_rgba32" => Value::Int(u32::from_be_bytes(bytes(this)).into()),
        "to_argb32" => Value::Int(u32::from_be_bytes(bytes(this)).rotate_right(8).into()),
        "to_html" => {
            let count = if args.flag_or(true)? { 4 } else { 3 };
            Value::Str(bytes(this).iter().take(count).map(|byte| format!("{byte:02x}")).collect::<String>().into())
        }
        _ => return Ok(None),
    }))
}

pub(super) fn static_method(args: &mut Args) -> Outcome<Option<Value>> {
    Ok(Some(match args.name {
        "from_hsv" => from_hsv(args.real()?, args.real()?, args.real()?, args.or(1.0, Args::real)?).into(),
        "from_rgba8" => {
            color([args.int()?, args.int()?, args.int()?, args.int_or(255)?].map(|it| it as f32 / 255.0)).into()
        }
        "from_string" => parse_color(args.text()?).unwrap_or(args.vector(VariantType::Color)?).into(),
        "hex" => hex_color(args.int()?).into(),
        "html_is_valid" => parse_html(args.text()?).is_some().into(),
        "html" => {
            let code = args.text()?;
            parse_html(code)
                .ok_or_else(|| args.mismatch("a code such as \"#ff8800\"", &Value::Str(code.into())))?
                .into()
        }
        _ => return Ok(None),
    }))
}

fn color(channels: [f32; 4]) -> Vector {
    Vector::new(VariantType::Color, channels.map(f64::from))
}

fn channels(color: Vector) -> [f32; 4] {
    color.parts().map(|part| part as f32)
}

fn channel(name: &str) -> Option<usize> {
    CHANNELS.iter().position(|channel| *channel == name)
}

fn bytes(color: Vector) -> [u8; 4] {
    channels(color).map(|part| (part * 255.0).round() as u8)
}

fn parse_html(text: &str) -> Option<Vector> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let (width, full) = match digits.len() {
        3 | 4 => (1, 15.0),
        6 | 8 => (2, 255.0),
        _ => return None,
    };
    let mut channels = [1.0; 4];
    for (channel, digits) in channels.iter_mut().zip(digits.as_bytes().chunks(width)) {
        let value = digits.iter().try_fold(0, |value, digit| Some(value * 16 + char::from(*digit).to_digit(16)?))?;
        *channel = value as f32 / full;
    }
    Some(color(channels))
}

fn hsv(color: Vector) -> [f32; 3] {
    let [red, green, blue, _] = channels(color);
    let value = red.max(green).max(blue);
    let spread = value - red.min(green).min(blue);
    let sixths = match value {
        _ if spread == 0.0 => 0.0,
        _ if value == red => (green - blue) / spread,
        _ if value == green => 2.0 + (blue - red) / spread,
        _ => 4.0 + (red - green) / spread,
    };
    [sixths / 6.0 + f32::from(u8::from(sixths < 0.0)), if value == 0.0 { 0.0 } else { spread / value }, value]
}

fn from_hsv(hue: f32, saturation: f32, value: f32, alpha: f32) -> Vector {
    let sixths = hue * 6.0 % 6.0;
    let along = sixths - sixths.floor();
    let [low, falling, rising] = [1.0, along, 1.0 - along].map(|share| value * (1.0 - saturation * share));
    color(match sixths.floor() as i32 {
        0 => [value, rising, low, alpha],
        1 => [falling, value, low, alpha],
        2 => [low, value, rising, alpha],
        3 => [low, falling, value, alpha],
        4 => [rising, low, value, alpha],
        _ => [value, low, falling, alpha],
    })
}
