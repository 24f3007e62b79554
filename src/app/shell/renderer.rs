//! The ways to draw the window, in the order in which they are tried.

use std::process::Command;

/// Names the first to try. It also carries the choice to the next process, as a graphics driver that has failed
/// leaves its process in no state to try another.
const VARIABLE: &str = "TARPAN_RENDERER";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Renderer {
    OpenGl,
    /// Windows 10 and later draw this on the processor where there is no graphics card.
    #[cfg(windows)]
    Direct3d,
    #[cfg(windows)]
    Vulkan,
}

const IN_ORDER: &[(Renderer, &str)] = &[
    (Renderer::OpenGl, "opengl"),
    #[cfg(windows)]
    (Renderer::Direct3d, "direct3d"),
    #[cfg(windows)]
    (Renderer::Vulkan, "vulkan"),
];

impl Renderer {
    pub fn first() -> Result<Self, String> {
        let asked = std::env::var(VARIABLE).unwrap_or_default();
        let is_asked = |name: &str| asked.is_empty() || asked.trim().eq_ignore_ascii_case(name);
        IN_ORDER.iter().find(|(_, name)| is_asked(name)).map(|(renderer, _)| *renderer).ok_or_else(|| {
            let names: Vec<&str> = IN_ORDER.iter().map(|(_, name)| *name).collect();
            format!("{VARIABLE} is \"{asked}\", but here it can only be: {}", names.join(", "))
        })
    }

    pub fn options(self) -> eframe::NativeOptions {
        match self {
            Self::OpenGl => eframe::NativeOptions { renderer: eframe::Renderer::Glow, ..Default::default() },
            #[cfg(windows)]
            Self::Direct3d => wgpu_options(wgpu::Backends::DX12),
            #[cfg(windows)]
            Self::Vulkan => wgpu_options(wgpu::Backends::VULKAN),
        }
    }

    /// Starts the program again with the renderer after this one. Returns whether there is one, and it has started.
    pub fn hand_over(self) -> bool {
        let Some((_, next)) = IN_ORDER.iter().skip_while(|(renderer, _)| *renderer != self).nth(1) else {
            return false;
        };
        let start = |program| Command::new(program).args(std::env::args_os().skip(1)).env(VARIABLE, next).spawn();
        std::env::current_exe().and_then(start).is_ok()
    }
}

#[cfg(windows)]
fn wgpu_options(backends: wgpu::Backends) -> eframe::NativeOptions {
    let mut setup = eframe::egui_wgpu::WgpuSetupCreateNew::without_display_handle();
    setup.instance_descriptor.backends = backends;
    let mut options = eframe::NativeOptions { renderer: eframe::Renderer::Wgpu, ..Default::default() };
    options.wgpu_options.wgpu_setup = setup.into();
    options
}
