//! Times, addresses and identifiers. Each is packed into an integer that ascends as its values do,
//! so it is stored, hashed and compared without a call of its own traits.

use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use crate::heap::shape::Shape;
use crate::heap::{Integer, Word};
use crate::value::Logic;
use crate::value::canonical::atomic;
use crate::value::decode::{Read, Reader};
use crate::value::encode::{Encode, Writer};

/// `unpack` gives the value of each of the type's forms. `pack` gives a value's form and its integer.
macro_rules! packed {
    ($type:ty, $name:literal, pack: $pack:expr, unpack: [$($form:literal => $unpack:expr),*]) => {
        const _: () = {
            const UNPACK: &[fn(i128) -> Option<$type>] = &[$($unpack),*];
            static SHAPES: [Shape; UNPACK.len()] =
                [$(Shape::packed($name, $form, |bits| UNPACK[$form](bits).map(|it| format!("{it:?}")).unwrap_or_default())),*];

            atomic!([] $type);

            #[diagnostic::do_not_recommend]
            impl Encode for $type {
                #[inline]
                fn write<'a>(&'a self, writer: &mut Writer<'a>) {
                    let pack: fn(&Self) -> (usize, i128) = $pack;
                    let (form, bits) = pack(self);
                    writer.integer(Integer::Signed(bits));
                    writer.token(SHAPES[form].key());
                }
            }

            #[diagnostic::do_not_recommend]
            impl Logic for $type {
                #[inline]
                fn read(reader: &mut Reader<'_>, word: Word) -> Read<Self> {
                    let form = SHAPES.iter().position(|shape| shape.key() == reader.key(word));
                    let Some(form) = form else { return Err(reader.mismatch::<Self>(word)) };
                    let bits = i128::read(reader, reader.field(word, 0))?;
                    UNPACK[form](bits).ok_or_else(|| reader.mismatch::<Self>(word))
                }
            }
        };
    };
}

const NANOS_PER_SECOND: u128 = 1_000_000_000;

fn duration(nanos: u128) -> Option<Duration> {
    Some(Duration::new((nanos / NANOS_PER_SECOND).try_into().ok()?, (nanos % NANOS_PER_SECOND) as u32))
}

/// Moves the range of `u128` onto that of `i128`, in order.
fn centred(bits: u128) -> i128 {
    bits.cast_signed() ^ i128::MIN
}

fn uncentred(bits: i128) -> u128 {
    (bits ^ i128::MIN).cast_unsigned()
}

packed!(Duration, "Duration",
    pack: |span| (0, span.as_nanos().cast_signed()),
    unpack: [0 => |nanos| duration(nanos.try_into().ok()?)]
);

packed!(SystemTime, "SystemTime",
    pack: |time| match time.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(after) => (0, after.as_nanos().cast_signed()),
        Err(before) => (0, -before.duration().as_nanos().cast_signed()),
    },
    unpack: [0 => |nanos| {
        let (epoch, distance) = (SystemTime::UNIX_EPOCH, duration(nanos.unsigned_abs())?);
        if nanos < 0 { epoch.checked_sub(distance) } else { epoch.checked_add(distance) }
    }]
);

packed!(IpAddr, "IpAddr",
    pack: |address| match address {
        IpAddr::V4(address) => (0, address.to_bits().into()),
        IpAddr::V6(address) => (1, centred(address.to_bits())),
    },
    unpack: [
        0 => |bits| Some(IpAddr::V4(u32::try_from(bits).ok()?.into())),
        1 => |bits| Some(IpAddr::V6(uncentred(bits).into()))
    ]
);

#[cfg(feature = "uuid")]
packed!(uuid::Uuid, "Uuid",
    pack: |id| (0, centred(id.as_u128())),
    unpack: [0 => |bits| Some(uuid::Uuid::from_u128(uncentred(bits)))]
);

// The nanoseconds have 32 bits of their own, since a leap second has over a billion.
#[cfg(feature = "chrono")]
packed!(chrono::DateTime<chrono::Utc>, "DateTime",
    pack: |time| (0, i128::from(time.timestamp()) << 32 | i128::from(time.timestamp_subsec_nanos())),
    unpack: [0 => |bits| {
        let second = chrono::DateTime::from_timestamp((bits >> 32).try_into().ok()?, 0)?;
        chrono::Timelike::with_nanosecond(&second, bits as u32)
    }]
);

#[cfg(feature = "chrono")]
packed!(chrono::NaiveDate, "NaiveDate",
    pack: |date| (0, chrono::Datelike::num_days_from_ce(date).into()),
    unpack: [0 => |days| chrono::NaiveDate::from_num_days_from_ce_opt(days.try_into().ok()?)]
);
