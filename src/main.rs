fn main() -> std::process::ExitCode {
    zeroin::run()
}
