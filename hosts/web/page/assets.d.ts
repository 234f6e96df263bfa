// The bundler turns a picture into its `data:` address.
declare module "*.png" {
  const address: string;
  export default address;
}
