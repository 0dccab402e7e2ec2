//! What BGRA and padded rows cost the decoder.

use std::cell::RefCell;

use qoi_codec::{DecodeOptions, Layout};

use crate::race::{Class, best_times};

pub fn report(classes: &[Class]) {
    println!(
        "\n| Time to decode into a buffer, over RGBA's | BGRA | padded rows | both |\n|---|--:|--:|--:|"
    );
    let frame = RefCell::new(Vec::new());
    for class in classes {
        let forms = [(Layout::Rgba, 0), (Layout::Bgra, 0), (Layout::Rgba, 256), (Layout::Bgra, 256)];
        let jobs = forms.map(|(layout, padding)| {
            let frame = &frame;
            move |number: usize| {
                let (header, mut frame) = (class.pictures[number].header, frame.borrow_mut());
                let stride = 4 * header.width() as usize + padding;
                let len = frame.len().max(stride * header.height() as usize);
                frame.resize(len, 0);
                DecodeOptions::new()
                    .layout(layout)
                    .stride(stride)
                    .decode_into(&class.files[number], &mut frame)
                    .unwrap();
            }
        });
        let times = best_times(&jobs, class.files.len());
        let ratios: String = times[1..].iter().map(|time| format!(" {:.2} |", time / times[0])).collect();
        println!("| {} |{ratios}", class.name);
    }
}
