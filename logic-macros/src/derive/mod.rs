//! `#[derive(Logic)]`.

mod bounds;
mod conversions;
mod converter;
mod model;
mod options;
mod order;
mod shapes;
mod source;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use self::model::Model;
use crate::emit::allowances;
use crate::report::Report;

pub fn expand(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.to_compile_error(),
    };
    let mut report = Report::default();
    let model = Model::read(&input, &mut report);
    // After an error the traits are still implemented, so that uses of the type raise no more.
    let (shapes, conversions) = (shapes::items(&model), conversions::items(&model, report.has_errors()));
    let (runtime, allowances) = (&model.runtime, allowances());
    quote! {
        #report
        #allowances
        #[allow(deprecated)]
        const _: () = {
            use #runtime::__private as __rt;
            use __rt::Undetected as _;
            #shapes
            #conversions
        };
    }
}
