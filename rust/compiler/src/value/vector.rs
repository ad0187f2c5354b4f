//! The engine's values of up to four 32-bit components: vectors, colours, rectangles, quaternions and planes.

use super::Value;
use crate::engine::VariantType;

#[derive(Debug, Clone, Copy)]
pub struct Vector {
    ty: VariantType,
    /// Each an `i32` or an `f32`, by the type. The unused ones are 0.
    bits: [u32; 4],
}

impl Vector {
    /// How many components a type has, if it is one of these.
    pub fn size_of(ty: VariantType) -> Option<usize> {
        use VariantType::*;
        match ty {
            Vector2 | Vector2i => Some(2),
            Vector3 | Vector3i => Some(3),
            Vector4 | Vector4i | Color | Rect2 | Rect2i | Quaternion | Plane => Some(4),
            _ => None,
        }
    }

    /// Rounds or truncates each component to 32 bits. A sum, product or quotient that is computed in 64 bits and
    /// rounded here equals the one computed in 32.
    pub fn new(ty: VariantType, parts: impl IntoIterator<Item = f64>) -> Vector {
        let mut vector = Vector { ty, bits: [0; 4] };
        let (size, integral) = (vector.size(), vector.is_integral());
        for (bits, part) in vector.bits.iter_mut().zip(parts).take(size) {
            *bits = if integral { part as i64 as u32 } else { (part as f32).to_bits() };
        }
        vector
    }

    /// What the type's constructor makes of no arguments, which is also its one false value.
    pub fn initial(ty: VariantType) -> Vector {
        let last = matches!(ty, VariantType::Color | VariantType::Quaternion);
        Vector::new(ty, [0.0, 0.0, 0.0, f64::from(u8::from(last))])
    }

    pub fn ty(self) -> VariantType {
        self.ty
    }

    pub fn size(self) -> usize {
        Vector::size_of(self.ty).unwrap_or(0)
    }

    pub fn is_integral(self) -> bool {
        use VariantType::*;
        matches!(self.ty, Vector2i | Vector3i | Vector4i | Rect2i)
    }

    /// Whether it is a `Vector2`, `Vector3` or `Vector4`, of floats or of integers.
    pub fn is_spatial(self) -> bool {
        use VariantType::*;
        matches!(self.ty, Vector2 | Vector2i | Vector3 | Vector3i | Vector4 | Vector4i)
    }

    pub fn is_rectangle(self) -> bool {
        matches!(self.ty, VariantType::Rect2 | VariantType::Rect2i)
    }

    /// The type of the same shape that has integers for floats, or the reverse.
    pub fn twin(self) -> Option<VariantType> {
        use VariantType::*;
        [(Vector2, Vector2i), (Vector3, Vector3i), (Vector4, Vector4i), (Rect2, Rect2i)].into_iter().find_map(
            |(real, integral)| (self.ty == real).then_some(integral).or((self.ty == integral).then_some(real)),
        )
    }

    /// The components, padded with zeros.
    pub fn parts(self) -> [f64; 4] {
        let integral = self.is_integral();
        self.bits.map(|bits| if integral { f64::from(bits as i32) } else { f64::from(f32::from_bits(bits)) })
    }

    pub fn iter(self) -> impl Iterator<Item = f64> {
        self.parts().into_iter().take(self.size())
    }

    /// A component as a program sees it.
    pub fn get(self, index: usize) -> Option<Value> {
        let part = self.iter().nth(index)?;
        Some(if self.is_integral() { Value::Int(part as i64) } else { Value::Float(part) })
    }

    #[must_use]
    pub fn with(self, index: usize, part: f64) -> Vector {
        Vector::new(self.ty, self.iter().enumerate().map(|(at, old)| if at == index { part } else { old }))
    }

    #[must_use]
    pub fn map(self, f: impl Fn(f64) -> f64) -> Vector {
        Vector::new(self.ty, self.iter().map(f))
    }

    #[must_use]
    pub fn zip(self, other: Vector, f: impl Fn(f64, f64) -> f64) -> Vector {
        Vector::new(self.ty, self.iter().zip(other.parts()).map(|(a, b)| f(a, b)))
    }

    /// The shortest numbers that round to the components: 0.1 rather than 0.10000000149011612.
    pub(super) fn written_parts(self) -> Vec<Value> {
        let shortest = |part: f64| Value::Float((part as f32).to_string().parse().unwrap_or(part));
        self.iter().map(|part| if self.is_integral() { Value::Int(part as i64) } else { shortest(part) }).collect()
    }
}
